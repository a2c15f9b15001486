//! Other derives' attributes that would go around a rule, and places where a rule would do nothing.

use syn::Attribute;

use super::refuse;
use crate::ast::{Field, Input};
use crate::attr;
use crate::attr::mask::{Key, Rule};
use crate::errors::Errors;

/// Reports `writers` if the fields have a rule, and `readers` if reading them needs us.
fn replaced_impl<'a>(
    attributes: &[Attribute],
    fields: impl Iterator<Item = Field<'a>>,
    [writers, readers]: [&[&str]; 2],
    fix: &str,
    errors: &mut Errors,
) {
    let fields: Vec<_> = fields.collect();
    let writers = writers.iter().filter(|_| !fields.is_empty());
    let readers =
        readers.iter().filter(|_| fields.iter().any(|field| field.rules.reading_needs_us()));
    for key in writers.chain(readers).filter_map(|key| attr::find_key(attributes, "serde", key)) {
        errors.at(&key, format!("`{key}` would bypass the rules on these fields; {fix}"));
    }
}

pub fn container(input: &Input<'_>, errors: &mut Errors) {
    let keys: [&[&str]; 2] = [&["into"], &["from", "try_from"]];
    replaced_impl(
        &input.item.attrs,
        input.protected(),
        keys,
        "remove it, or move the rules to the type it names",
        errors,
    );

    // A field that is only masked is stored in the clear in any case.
    if let Some(key) = attr::find_key(&input.item.attrs, "sqlx", "transparent")
        && input.fields().any(|field| field.rules.encrypt.is_some())
    {
        errors.at(key, "`transparent` would store the value as plaintext; use `#[sensitive(column(sqlx))]` in place of it and of `derive(sqlx::Type)`");
    }

    if let (Some(explicit), Some(_)) = (&input.options.explicit, input.serde.attrs.remote()) {
        errors.at(
            explicit,
            "`explicit` does not go with `remote`; put it on the type that holds this one",
        );
    }

    for variant in input.variants() {
        let attributes = &variant.original.attrs;
        let fields = input
            .protected()
            .filter(|field| field.variant.is_some_and(|v| v.ident == variant.ident));
        replaced_impl(
            attributes,
            fields,
            [&["with", "serialize_with"], &["deserialize_with"]],
            "move it to the field",
            errors,
        );
        for attribute in attributes.iter().filter(|attribute| attr::is_ours(attribute)) {
            errors.at(
                &attribute.meta,
                "a rule does nothing on a variant; put it on the variant's fields",
            );
        }
    }
}

pub fn field(input: &Input<'_>, field: Field<'_>) -> syn::Result<()> {
    let rules = field.rules;
    if field.serde.attrs.flatten() {
        if let Some(cipher) = rules.cipher() {
            return refuse(
                &cipher.path,
                "a flattened field has no single value to replace; remove `flatten`, or put the rule on the inner fields",
            );
        }
        if let Some(mask) = rules.mask.as_ref().filter(|mask| mask.rule() == Rule::Fixed) {
            return refuse(
                &mask.path,
                "a flattened field cannot become a fixed text; use `mask = \"*\"` or `omit`, or remove `flatten`",
            );
        }
    }
    match rules.mask.as_ref().and_then(|mask| mask.key(Key::Omit)) {
        Some(omit) if !field.is_named() || input.serde.attrs.transparent() => refuse(
            omit,
            "`omit` needs a field that is written with its name; use `#[sensitive]` to hide the value",
        ),
        _ => Ok(()),
    }
}
