//! Enums whose values are spelled as one word on the command line, in JSON, TOML and the database.

/// Declares an enum with one spelling for each value, and further spellings that are only read.
/// Reading ignores letter case, and takes a space or `_` for `-`.
macro_rules! keyword_enum {
    ($(#[$meta:meta])* $vis:vis enum $name:ident as $noun:literal {
        $($(#[$variant_meta:meta])* $variant:ident = $word:literal $(| $also:literal)*,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $vis enum $name { $($(#[$variant_meta])* $variant,)+ }

        impl $name {
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $word,)+ }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::model::Error;

            fn from_str(text: &str) -> $crate::model::Result<Self> {
                if let Some(exact) = Self::ALL.iter().find(|value| value.as_str() == text) {
                    return Ok(*exact);
                }
                match text.trim().to_lowercase().replace([' ', '_'], "-").as_str() {
                    $($word $(| $also)* => Ok(Self::$variant),)+
                    _ => Err($crate::model::Error::not_one_of(
                        text,
                        $noun,
                        Self::ALL.iter().map(|value| value.as_str()),
                    )),
                }
            }
        }

        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
                to.serialize_str(self.as_str())
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                <$crate::model::Name as serde::Deserialize>::deserialize(from)?
                    .parse()
                    .map_err(serde::de::Error::custom)
            }
        }
    };
}

pub(crate) use keyword_enum;
