use sensitive_core::{Audience, Sensitive, Serialize};

#[test]
fn the_list_has_every_protected_field_and_no_other() {
    const SUPPORT: Audience = Audience::new("support");
    #[derive(Serialize, Sensitive)]
    #[serde(rename_all_fields = "camelCase")]
    #[allow(dead_code)]
    enum Payment<T> {
        Cash(u8, #[sensitive(public)] u8),
        Card {
            #[encrypt(label = "card")]
            #[sensitive(card, reveal = [SUPPORT])]
            card_number: T,
        },
        Account(u8, #[obfuscate(bits = 53)] u64),
    }

    let listed: Vec<_> = Payment::<String>::protected_fields()
        .iter()
        .map(|field| {
            (field.variant(), field.name(), field.serialized_name(), field.rules(), field.label())
        })
        .collect();
    let card_rules = r#"encrypt(label = "card"), sensitive(card, reveal = [SUPPORT])"#;
    assert_eq!(
        listed,
        [
            (Some("Card"), "card_number", "cardNumber", card_rules, Some("card")),
            (Some("Account"), "1", "1", "obfuscate(bits = 53)", Some("1"))
        ]
    );
}
