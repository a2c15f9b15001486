//! Each tenant's random key, kept in its row and wrapped under the data key.

use sensitive_core::{FieldCipher, Key, KeyScope, Keyring};
use sqlx::PgPool;

use crate::Result;

pub struct Tenants {
    pub db: PgPool,
    /// Never installed, so that a query outside a tenant's scope has no key and fails.
    pub data_keys: Keyring,
}

impl Tenants {
    pub async fn add(&self, name: &str) -> Result<()> {
        let wrapped = self.wrapper(name).wrap_key(&Key::generate())?;
        let insert = sqlx::query("insert into tenants values ($1, $2)");
        insert.bind(name).bind(wrapped).execute(&self.db).await?;
        Ok(())
    }

    /// The scope to run this tenant's queries in.
    pub async fn scope(&self, name: &str) -> Result<KeyScope> {
        let select = sqlx::query_scalar("select wrapped_key from tenants where name = $1");
        let wrapped: Option<String> = select.bind(name).fetch_optional(&self.db).await?;
        let key = self.wrapper(name).unwrap_key(&wrapped.ok_or("no such tenant")?)?;
        Ok(Keyring::new(key).scope().bind(name))
    }

    /// The key was random and is nowhere else, so nothing that it wrote can be read again.
    pub async fn erase(&self, name: &str) -> Result<()> {
        let delete = sqlx::query("delete from tenants where name = $1 returning name");
        delete.bind(name).fetch_optional(&self.db).await?.ok_or("no such tenant")?;
        Ok(())
    }

    /// Bound to the name, a wrapped key does not open in another tenant's row.
    fn wrapper(&self, name: &str) -> FieldCipher {
        self.data_keys.field("tenant.key").bind(name)
    }
}
