//! Each tenant's random key, kept in its row and wrapped under the data key.

use sensitive_core::{FieldCipher, Key, KeyScope, Keyring};
use sqlx::{PgPool, PgTransaction, query, query_as, query_scalar};

use crate::Result;
use crate::openbao::OpenBao;

/// No keyring is ever installed, so a query outside a tenant's scope has no key and fails.
pub struct Tenants {
    pub db: PgPool,
    pub bao: OpenBao,
}

impl Tenants {
    pub async fn add(&self, name: &str) -> Result<()> {
        let (mut change, data_key) = self.lock_data_key().await?;
        let wrapped = wrapper(&Keyring::new(data_key), name).wrap_key(&Key::generate())?;
        let insert = query("insert into tenants (name, wrapped_key) values ($1, $2)");
        insert.bind(name).bind(wrapped).execute(&mut *change).await?;
        Ok(change.commit().await?)
    }

    /// The tenant's id, and the scope to run its queries in.
    pub async fn find(&self, name: &str) -> Result<(i64, KeyScope)> {
        let select =
            query_as("select id, wrapped_key, wrapped from tenants, data_key where name = $1");
        let row = select.bind(name).fetch_optional(&self.db).await?;
        let (id, wrapped, data_key): (i64, String, String) = row.ok_or("no such tenant")?;
        let data_keys = Keyring::new(self.bao.unwrap_key(&data_key)?);
        let key = wrapper(&data_keys, name).unwrap_key(&wrapped)?;
        Ok((id, Keyring::new(key).scope().bind(name)))
    }

    /// A deleted row lingers in the table's file, the WAL and backups, so this also destroys the
    /// keys above it. It does that even for an unknown name, so a rerun finishes an erasure.
    pub async fn erase(&self, name: &str) -> Result<()> {
        let (mut change, old) = self.lock_data_key().await?;
        let delete = query("delete from tenants where name = $1").bind(name);
        let deleted = delete.execute(&mut *change).await?.rows_affected();

        let new = self.bao.new_data_key()?;
        let data_keys = Keyring::new(new.key).with_old_key(old);
        let others: Vec<(String, String)> =
            query_as("select name, wrapped_key from tenants").fetch_all(&mut *change).await?;
        for (other, wrapped) in others {
            let rewrapped = wrapper(&data_keys, &other).rewrap(&wrapped)?;
            let update = query("update tenants set wrapped_key = $1 where name = $2");
            update.bind(rewrapped).bind(other).execute(&mut *change).await?;
        }
        query("update data_key set wrapped = $1").bind(new.wrapped).execute(&mut *change).await?;
        change.commit().await?;

        self.bao.destroy_versions_before(new.version)?;
        if deleted == 0 { Err("no such tenant".into()) } else { Ok(()) }
    }

    /// Holds off other changes, so that no key is wrapped under a data key that is being replaced.
    async fn lock_data_key(&self) -> Result<(PgTransaction<'static>, Key)> {
        let mut change = self.db.begin().await?;
        query("lock table data_key in exclusive mode").execute(&mut *change).await?;
        let wrapped: Option<String> =
            query_scalar("select wrapped from data_key").fetch_optional(&mut *change).await?;
        if let Some(wrapped) = wrapped {
            return Ok((change, self.bao.unwrap_key(&wrapped)?));
        }
        let first = self.bao.new_data_key()?;
        query("insert into data_key values ($1)").bind(first.wrapped).execute(&mut *change).await?;
        Ok((change, first.key))
    }
}

/// Bound to the name, a wrapped key does not open in another tenant's row.
fn wrapper(data_keys: &Keyring, name: &str) -> FieldCipher {
    data_keys.field("tenant.key").bind(name)
}
