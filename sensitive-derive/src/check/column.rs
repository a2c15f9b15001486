//! What `column(...)` needs of a type.

use super::refuse;
use crate::ast::Input;
use crate::attr::container::Library;
use crate::types;

pub fn check(input: &Input<'_>) -> syn::Result<()> {
    let Some(column) = &input.options.column else {
        return Ok(());
    };
    if let Some(parameter) = input.item.generics.params.first() {
        return refuse(
            parameter,
            "a column has one type, with no parameters; put `column` on a newtype around this one",
        );
    }
    if input.serde.attrs.remote().is_some() {
        return refuse(
            &column.key,
            "`column` does not go with `remote`; put it on a newtype that uses this definition",
        );
    }
    // Diesel demands some `Debug`, and the compiler would suggest the one that prints the value.
    let diesel = column.libraries.iter().find(|(library, _)| *library == Library::Diesel);
    if let Some((_, name)) = diesel.filter(|_| input.options.debug.is_none()) {
        return refuse(
            name,
            "diesel logs what it binds through `Debug`; add `debug` beside `column`, which prints the masked view",
        );
    }
    let Some(field) = input.token_field() else {
        return Ok(());
    };
    if let Some(encrypt) = field.rules.encrypt.as_ref().filter(|encrypt| encrypt.label.is_none()) {
        return refuse(
            &encrypt.path,
            "a column's tokens need a label of their own; add `label = \"table.column\"`",
        );
    }
    if types::is_option(field.serde.ty) {
        let name = &input.item.ident;
        return refuse(
            field.serde.ty,
            format!(
                "NULL lies outside the column's type; remove this `Option`, and use `Option<{name}>`"
            ),
        );
    }
    Ok(())
}
