use sensitive_core::{Sensitive, Serialize};

#[derive(Serialize, Sensitive, Debug)]
struct Card(#[sensitive(card)] String);

#[derive(Serialize, Sensitive)]
#[sensitive(debug, strict)]
struct Order {
    #[sensitive(nested)]
    cards: Vec<Card>,
}

#[derive(Serialize, Sensitive)]
struct Mixed(#[sensitive(nested, email)] String);

fn main() {}
