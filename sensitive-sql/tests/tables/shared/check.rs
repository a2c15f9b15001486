//! The quick test at start-up.

use sensitive_core::Keyring;
use sensitive_sql::{ErrorKind, Table};

use super::*;

#[tokio::test]
async fn it_fails_on_missing_or_wrong_keys() {
    on_each(async |db| {
        let (db, table) = (db.with_users(3).await, users_from_old());
        table.check(&db).await.unwrap();
        table.rewrite(&db).await.unwrap();
        db.run("alter table users drop column email").await;
        let under = async |keys: Keyring| {
            keys.scope().run(|| table.check(&db)).await.map_err(|it| it.kind())
        };

        assert_eq!(under(keys(2, &[1])).await, Ok(()));
        assert_eq!(under(keys(2, &[])).await, Err(ErrorKind::WrongKey));
        assert_eq!(under(Keyring::new(key(1))).await, Err(ErrorKind::NoKey));
        assert_eq!(
            under(Keyring::new(key(1)).with_index_key(key(7))).await,
            Err(ErrorKind::WrongKey)
        );
    })
    .await;
}

#[tokio::test]
async fn it_fails_on_plaintext_at_either_end_and_does_not_quote_it() {
    on_each(async |db| {
        let db = db.with_users(300).await;
        for id in [1, 300] {
            db.run(&format!("update users set email_enc = case when id = {id} then email end"))
                .await;
            let error = users().check(&db).await.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Plaintext);
            let expected =
                format!("table `users`: column `email_enc`: the cell at id {id} holds plaintext");
            assert_eq!(error.to_string(), expected);
        }
    })
    .await;
}

#[tokio::test]
async fn one_damaged_row_passes_but_the_wrong_type_does_not() {
    on_each(async |db| {
        let db = db.with_users(3).await;
        users_from_old().rewrite(&db).await.unwrap();
        db.run("update users set email_enc = visits_enc where id = 2").await;
        users().check(&db).await.unwrap();
        let swapped = Table::new("users", "id").column::<Email>("visits_enc");
        assert_eq!(swapped.check(&db).await.unwrap_err().kind(), ErrorKind::WrongKey);
    })
    .await;
}
