//! BSON's own types under encryption, and protected values in BSON documents.

use bson::oid::ObjectId;
use bson::spec::BinarySubtype;
use bson::{Binary, Bson, DateTime, Document, doc};
use rusqlite::ToSql;
use sensitive_core::{Context, Deserialize, Sensitive, Serialize, Stored};
use serde::de::DeserializeOwned;

use crate::common::person::SSN;
use crate::common::sessions::{User, user};
use crate::common::{assert_shows, keys, shown};

fn with_keys<R>(work: impl FnOnce() -> R) -> R {
    Context::new().keyring(keys()).run(work)
}

/// The calls that the MongoDB driver makes for `insert_one` and for a cursor.
fn through_driver<R: DeserializeOwned>(value: &impl Serialize) -> bson::error::Result<R> {
    with_keys(|| {
        bson::deserialize_from_slice(bson::serialize_to_raw_document_buf(value)?.as_bytes())
    })
}

fn binary() -> Binary {
    Binary { subtype: BinarySubtype::UserDefined(0x80), bytes: b"fingerprint".to_vec() }
}

fn document() -> Document {
    doc! { "z": 4821_i64, "a": 4821_i32, "scan": binary(), "at": DateTime::from_millis(1), "far": f64::INFINITY }
}

#[derive(Serialize, Deserialize, Sensitive, PartialEq, Debug)]
struct AtRest<T> {
    #[encrypt(at_rest)]
    field: T,
}

#[test]
fn at_rest_refuses_what_json_would_spoil() {
    let generic = Binary { subtype: BinarySubtype::Generic, ..binary() };
    let refusals = [
        through_driver::<Document>(&Stored(AtRest { field: generic })),
        through_driver(&Stored(AtRest { field: doc! { "count": 4821_i64 } })),
        through_driver(&Stored(AtRest { field: Bson::Int64(4821) })),
    ];
    for refusal in refusals {
        assert_shows(&shown(refusal.unwrap_err()), &["`field`", "#[serde(with)]"], &["4821"]);
    }
}

#[test]
fn at_rest_stores_what_comes_back() {
    let field = (
        ObjectId::from_bytes([7; 12]),
        DateTime::from_millis(1),
        doc! { "n": 1, "wide": 1_i64 << 40 },
    );
    let record = Stored(AtRest { field });
    assert_eq!(through_driver::<Stored<AtRest<_>>>(&record).unwrap(), record);
}

#[test]
fn a_column_refuses_the_same() {
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column(rusqlite))]
    struct Token(#[encrypt(label = "token")] Document);
    #[derive(Serialize, Deserialize, Sensitive)]
    #[sensitive(column(rusqlite))]
    struct Json {
        #[encrypt]
        scan: Binary,
    }

    let scan = Binary { subtype: BinarySubtype::Generic, ..binary() };
    let refusal = |value: &dyn ToSql| shown(with_keys(|| value.to_sql().map(drop)).unwrap_err());
    assert_shows(&refusal(&Token(doc! { "n": 4821_i64 })), &["`Token`", "changed"], &["4821"]);
    assert_shows(&refusal(&Json { scan }), &["`Json`", "cannot read"], &["fingerprint"]);
}

#[test]
fn stored_goes_through_a_raw_document() {
    let written: Document = through_driver(&Stored(user())).unwrap();
    assert_eq!(
        (written.get_i64("id").unwrap(), written.get_str("phone").unwrap()),
        (23, "555-0123")
    );
    let token = written.get_str("ssn").unwrap();
    assert_eq!(keys().field("person.ssn").decrypt::<String>(token).unwrap(), SSN);

    assert_eq!(through_driver::<Stored<User>>(&written).unwrap().0, user());
    assert_shows(&shown(through_driver::<User>(&written).unwrap_err()), &["`Stored`"], &[SSN]);
}

#[test]
fn stored_leaves_bson_types_beside_it_native() {
    #[derive(Serialize, Deserialize, PartialEq, Debug)]
    struct Account {
        _id: ObjectId,
        scan: Binary,
        details: Document,
        user: User,
    }

    let id = ObjectId::from_bytes([7; 12]);
    let account = Stored(Account { _id: id, scan: binary(), details: document(), user: user() });
    let written: Document = through_driver(&account).unwrap();
    assert_eq!(written.get_object_id("_id").unwrap(), id);
    assert_eq!(written.get_document("details").unwrap(), &document());
    assert_eq!(through_driver::<Stored<Account>>(&written).unwrap(), account);
}

#[test]
fn stored_makes_a_value_for_an_update() {
    let value = with_keys(|| bson::serialize_to_bson(&Stored(user().ssn))).unwrap();
    let token = value.as_str().unwrap();
    assert_eq!(keys().field("person.ssn").decrypt::<String>(token).unwrap(), SSN);
}
