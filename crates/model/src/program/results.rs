//! How a path's results are grouped and named.

/// What a model returns. A row holds its numbers in this order, with each array in row-major order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Results {
    /// An array of this shape. With no axes, it is one number.
    Array(Vec<usize>),
    /// A tuple.
    Tuple(Vec<Self>),
    /// A dictionary.
    Dictionary(Vec<(String, Self)>),
}

impl Results {
    /// The number of values in a row.
    pub fn columns(&self) -> usize {
        match self {
            Self::Array(shape) => shape.iter().product(),
            Self::Tuple(items) => items.iter().map(Self::columns).sum(),
            Self::Dictionary(items) => items.iter().map(|(_, item)| item.columns()).sum(),
        }
    }

    /// The name of each value in a row, such as `size`, `path[3]` or `result[0]`.
    pub fn names(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.push_names(None, &mut names);
        names
    }

    fn push_names(&self, own_name: Option<&str>, names: &mut Vec<String>) {
        let prefix = own_name.unwrap_or("result");
        match self {
            Self::Array(shape) => match shape.split_first() {
                None => names.push(prefix.to_owned()),
                Some((&len, rest)) => {
                    let row = Self::Array(rest.to_vec());
                    (0..len).for_each(|i| row.push_names(Some(&format!("{prefix}[{i}]")), names));
                }
            },
            Self::Tuple(items) => {
                for (i, item) in items.iter().enumerate() {
                    item.push_names(Some(&format!("{prefix}[{i}]")), names);
                }
            }
            Self::Dictionary(items) => {
                for (key, item) in items {
                    item.push_names(
                        Some(&own_name.map_or(key.clone(), |outer| format!("{outer}.{key}"))),
                        names,
                    );
                }
            }
        }
    }
}
