//! Where keys come from.

use sensitive_core::{Context, Error, FieldCipher, Keyring};

use crate::args::{BoundKeys, Keys};

impl Keys {
    pub fn load(&self) -> Result<Keyring, Error> {
        self.key_file.as_ref().map_or_else(Keyring::from_env, Keyring::from_file)
    }
}

impl BoundKeys {
    fn binding(&self) -> &str {
        self.bind.as_deref().unwrap_or_default()
    }

    pub fn cipher(&self, keyring: &Keyring, label: &str) -> FieldCipher {
        keyring.field(label).bind(self.binding())
    }

    pub fn context(&self, keyring: Keyring) -> Context {
        Context::new().keyring(keyring).bind(self.binding())
    }

    /// For rules that may need no key: the library reads the environment only once one does.
    pub fn add_to(&self, view: Context) -> Result<Context, Error> {
        let bound = view.bind(self.binding());
        Ok(if self.source.key_file.is_some() { bound.keyring(self.source.load()?) } else { bound })
    }
}
