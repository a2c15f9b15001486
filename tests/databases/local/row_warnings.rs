//! The warning for an `at_rest` field on a database row. Compiling this file is the test.

#![deny(deprecated, unfulfilled_lint_expectations)]
#![allow(dead_code)]

#[expect(deprecated)]
mod warns_under_sqlx {
    #[derive(sensitive_core::Serialize, sensitive_core::Sensitive, sqlx::FromRow)]
    struct Row {
        #[sqlx(rename = "social")]
        #[encrypt(at_rest)]
        ssn: Option<String>,
    }
}

#[expect(deprecated)]
mod warns_under_diesel {
    diesel::table!(rows { id -> BigInt, ssn -> Text });

    #[derive(sensitive_core::Serialize, sensitive_core::Sensitive, diesel::Insertable)]
    #[diesel(table_name = rows)]
    struct Row<'a> {
        #[encrypt(at_rest)]
        ssn: &'a str,
    }
}

#[expect(deprecated)]
mod warns_under_sea_orm {
    use sea_orm::entity::prelude::*;

    #[derive(
        Clone, Debug, sensitive_core::Serialize, sensitive_core::Sensitive, DeriveEntityModel,
    )]
    #[sea_orm(table_name = "rows")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        #[encrypt(at_rest)]
        pub ssn: String,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

mod is_silent_where_nothing_is_stored_by_mistake {
    use sensitive_core::{Sensitive, Serialize};

    #[derive(Serialize, Sensitive, sqlx::FromRow)]
    struct Row {
        #[encrypt(at_rest)]
        column: Option<crate::common::person::Ssn>,
        #[sqlx(skip)]
        #[encrypt(at_rest)]
        skipped: String,
        #[encrypt]
        for_responses: String,
        #[sensitive(phone)]
        masked: String,
    }

    #[derive(Serialize, Sensitive, sqlx::Type)]
    #[sqlx(transparent)]
    struct Masked(#[sensitive(phone)] String);

    #[derive(Serialize, Sensitive, sqlx::FromRow)]
    #[sqlx(rename_all = "lowercase")]
    #[allow(deprecated)]
    struct Allowed {
        #[encrypt(at_rest)]
        ssn: String,
    }
}
