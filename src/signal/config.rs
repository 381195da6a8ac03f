//! What the configuration types have in common.

/// Declares a configuration from lines of `builder(field: Type = default)`.
macro_rules! config {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$field_doc:meta])* $builder:ident($field:ident: $type:ty = $default:expr);)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
        pub struct $name {
            $(pub(crate) $field: $type,)*
        }

        impl $name {
            /// The defaults.
            #[must_use]
            pub const fn new() -> Self {
                Self { $($field: $default,)* }
            }

            $(
                $(#[$field_doc])*
                #[must_use]
                pub const fn $builder(mut self, $field: $type) -> Self {
                    self.$field = $field;
                    self
                }

                #[doc = concat!("What [`", stringify!($builder), "`](Self::", stringify!($builder), ") sets.")]
                #[must_use]
                pub const fn $field(&self) -> $type {
                    self.$field
                }
            )*
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}

pub(crate) use config;
