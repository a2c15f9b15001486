//! The entries of a config file.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};

use super::Rules;
use super::table::{bad_rule, in_entry};
use super::words::{Shorthand, Words};

impl<'de> Deserialize<'de> for Rules {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Entries)
    }
}

struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Rules;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map from paths to rules")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Rules, A::Error> {
        let mut builder = Rules::builder();
        while let Some(path) = map.next_key::<String>()? {
            let fail = |error| de::Error::custom(in_entry(&path, error));
            let Shorthand(words) = map
                .next_value::<Shorthand<Words>>()
                .map_err(|error| fail(bad_rule(error.to_string().trim_end().to_owned())))?;
            let rule = words.into_rule().map_err(fail)?;
            builder = match path.as_str() {
                "otherwise" if builder.otherwise.is_some() => {
                    return Err(fail(bad_rule("it is repeated; keep one")));
                }
                "otherwise" => builder.otherwise(rule),
                _ => builder.path(&path, rule),
            };
        }
        // An emptied file must not turn protection off without a word.
        if builder.paths.is_empty() && builder.otherwise.is_none() {
            return Err(de::Error::custom(
                "there are no rules; to protect nothing, give the path `$` the rule `public`",
            ));
        }
        builder.build().map_err(de::Error::custom)
    }
}
