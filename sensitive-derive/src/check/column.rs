//! What `column(...)` needs of a type.

use super::refuse;
use crate::ast::Input;
use crate::attr::column::Library;
use crate::types;

pub fn check(input: &Input<'_>) -> syn::Result<()> {
    let options = &input.options;
    let index = options.index.as_ref().map(|index| &index.key);
    let Some(column) = &options.column else {
        return match index.or(options.keep_order.as_ref()) {
            Some(key) => refuse(
                key,
                format!("`{key}` is an option of a column; add `column(...)` beside it"),
            ),
            None => Ok(()),
        };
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
    if let Some(name) = column.library(Library::Diesel).filter(|_| options.debug.is_none()) {
        return refuse(
            name,
            "diesel logs what it binds through `Debug`; add `debug` beside `column`, which prints the masked view",
        );
    }
    let Some(field) = input.token_field() else {
        return match (index, &options.keep_order, column.library(Library::SeaOrm)) {
            (Some(index), ..) => refuse(
                index,
                "`index` needs a newtype with `#[encrypt]`, which is stored as one token; for a field of a JSON column, use a `BlindIndex`",
            ),
            (_, Some(key), Some(_)) => refuse(
                key,
                "sea-orm binds JSON as JSONB, which sorts members; remove `keep_order`, or encrypt the whole value",
            ),
            _ => Ok(()),
        };
    };
    if let Some(key) = &options.keep_order {
        return refuse(key, "a token keeps its value as it is; remove `keep_order`");
    }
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
