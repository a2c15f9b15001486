//! Prints a table of types, fields and rules, for a review or a data-protection record.

use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive)]
#[allow(dead_code)]
struct Customer {
    #[obfuscate(label = "customer.id")]
    id: u64,
    city: String,
    #[encrypt(deterministic)]
    #[sensitive(email)]
    email: String,
}

#[derive(Serialize, Sensitive)]
#[allow(dead_code)]
enum Payment {
    Cash,
    Card {
        #[sensitive(card, keep_front = 6)]
        number: String,
    },
}

fn print_rows<T: Sensitive>(name: &str) {
    for field in T::protected_fields() {
        let owner =
            field.variant().map_or_else(|| name.to_owned(), |variant| format!("{name}::{variant}"));
        println!("{owner:<15}{:<8}{}", field.name(), field.rules());
    }
}

fn main() {
    println!("{:<15}{:<8}RULES", "TYPE", "FIELD");
    print_rows::<Customer>("Customer");
    print_rows::<Payment>("Payment");
}
