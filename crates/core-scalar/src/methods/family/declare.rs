//! The macro that declares a family.

/// Declares a family: its public type around a plan, `new`, `per_element`, its docs and its
/// [`Entry`](crate::law::entry::Entry). A parameter is `name: type in LIMITS = default`.
macro_rules! family {
    (
        $(#[$meta:meta])* $law:ident($plan:ty) -> $value:ident;
        new($($name:ident: $type:ident $(in $range:ident)? $(= $default:literal)?),+) as in $sample:tt;
        limits: $limits:literal,
        $($field:ident: $entry:expr,)*
    ) => {
        $crate::law! {
            $(#[$meta])*
            #[doc = concat!("\nIts limits: ", $limits, ". It fills ", $crate::methods::family::family!(@fills $value), ".")]
            #[doc = "```\nuse lanefill::prelude::*;\n"]
            #[doc = concat!("let law = ", stringify!($law), "::new", stringify!($sample), "?;")]
            #[doc = concat!("let mut out = [0_", stringify!($value), "; 100];")]
            #[doc = "Generator::new(1).fill(&law, &mut out);\n# Ok::<(), lanefill::Error>(())\n```"]
            $law($plan) -> $value, Infallible
        }

        impl $law {
            #[doc = concat!("# Errors\nUnless ", $limits, ".")]
            #[inline]
            pub fn new($($name: $type),+) -> Result<Self, $crate::Error> {
                Ok(Self($crate::methods::family::checked::<Self, _>([$(bytemuck::cast($name)),+])?.into()))
            }

            /// The law with parameters for each element of a fill. Each is a number or a slice.
            ///
            /// # Errors
            /// As [`Self::new`], with the index of the bad element; or if slices differ in length.
            pub fn per_element<'a>(
                $($name: impl Into<$crate::methods::family::Param<'a, $type>>),+
            ) -> Result<$crate::methods::family::PerElement<'a, Self>, $crate::Error> {
                $crate::methods::family::PerElement::new(&[$($name.into().cast()),+])
            }
        }

        impl $crate::law::entry::Named for $law {
            const ENTRY: &$crate::law::entry::Entry = &$crate::law::entry::Entry {
                parameters: &[$($crate::law::entry::Parameter {
                    $(limits: $range,)?
                    $(default: Some($default),)?
                    ..$crate::law::entry::parameter(stringify!($name), $crate::methods::family::family!(@shape $type))
                }),+],
                limits: $limits,
                $($field: $entry,)*
                ..$crate::law::entry::Entry::BLANK
            };

            #[inline]
            fn read(arguments: &dyn $crate::law::entry::Arguments) -> Result<Self, $crate::Error> {
                $crate::methods::family::read(arguments)
            }
        }
    };
    (@fills f64) => { "`f64` and `f32`" };
    (@fills u64) => { "`u64`, `i64` and `f64`, with the same counts" };
    (@shape f64) => { $crate::law::entry::Shape::Real };
    (@shape u64) => { $crate::law::entry::Shape::Integer };
}
pub(crate) use family;
