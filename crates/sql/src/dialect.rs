//! What the three engines spell differently.

use std::fmt::Write;

/// An engine's SQL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// SQLite 3.38 or later.
    Sqlite,
    /// PostgreSQL 12 or later.
    Postgres,
    /// Spark SQL 3.4 or later.
    Spark,
}

impl Dialect {
    /// A string constant. Nothing in the text can end it, whatever the engine's settings.
    pub(crate) fn text(self, text: &str) -> String {
        let mut quoted = String::with_capacity(text.len() + 3);
        quoted += if self == Self::Postgres && text.contains('\\') { "E'" } else { "'" };
        for c in text.chars() {
            match (self, c) {
                (Self::Sqlite, '\0') => quoted += "' || char(0) || '",
                // PostgreSQL's text cannot hold it.
                (Self::Postgres, '\0') => quoted.push(char::REPLACEMENT_CHARACTER),
                (Self::Sqlite | Self::Postgres, '\'') => quoted += "''",
                (Self::Postgres | Self::Spark, '\\') => quoted += r"\\",
                // Spark substitutes `${name}` before it parses, and its shell cuts at `;` and at line ends.
                (Self::Spark, '\'' | '$' | ';' | '\0'..' ') => drop(write!(quoted, "\\u{:04X}", u32::from(c))),
                _ => quoted.push(c),
            }
        }
        quoted + "'"
    }

    /// The name of a column, a table or a schema.
    pub(crate) fn name(self, name: &str) -> String {
        let quote = if self == Self::Spark { "`" } else { "\"" };
        format!("{quote}{}{quote}", name.replace(quote, &quote.repeat(2)))
    }

    /// The name of a table, in which a dot follows a schema.
    pub(crate) fn table(self, name: &str) -> String {
        name.split('.').map(|part| self.name(part)).collect::<Vec<_>>().join(".")
    }

    /// A SELECT of constant rows of text. They are packed into strings, which parse much faster than `VALUES`.
    pub(crate) fn rows(self, columns: &[String], rows: &[Vec<String>]) -> String {
        let json =
            || self.text(&format!("[{}]", list(rows.iter().map(|row| format!("[{}]", packed(row.iter(), true))), ",")));
        let fields = |field: fn(usize) -> String| {
            list(columns.iter().enumerate().map(|(at, column)| format!("{} AS {column}", field(at))), ", ")
        };
        match self {
            Self::Sqlite => {
                let fields = fields(|at| format!("CAST(json_extract(value, '$[{at}]') AS TEXT)"));
                format!("SELECT {fields} FROM json_each({})", json())
            }
            Self::Postgres => {
                let column = |at: usize| packed(rows.iter().map(|row| &row[at]), false);
                let arrays = (0..columns.len()).map(|at| self.text(&format!("{{{}}}", column(at))) + "::text[]");
                format!("SELECT * FROM unnest({}) AS t({})", list(arrays, ", "), columns.join(", "))
            }
            Self::Spark => {
                let rows = format!("SELECT explode(from_json({}, 'array<array<string>>')) AS r", json());
                format!("SELECT {} FROM ({rows}) t", fields(|at| format!("r[{at}]")))
            }
        }
    }

    /// An inner join. SQLite cannot guess the sizes of the relations, so it is told to keep their order.
    pub(crate) fn join(self) -> &'static str {
        if self == Self::Sqlite { "CROSS JOIN" } else { "JOIN" }
    }

    /// A number, or a text that is one, in floating point.
    pub(crate) fn real(self, number: &str) -> String {
        format!("CAST({number} AS DOUBLE{})", if self == Self::Spark { "" } else { " PRECISION" })
    }

    /// Where `part` first stands in `text`, from 1; 0 if nowhere.
    pub(crate) fn position(self, text: &str, part: &str) -> String {
        format!("{}({text}, {part})", if self == Self::Postgres { "strpos" } else { "instr" })
    }

    /// What follows the last of the marks in a text; all of it if it has none.
    pub(crate) fn after_last(self, text: &str, marks: &str) -> String {
        match self {
            Self::Sqlite => {
                let others = marks.chars().fold(text.to_owned(), |rest, mark| format!("replace({rest}, '{mark}', '')"));
                format!("substr({text}, length(rtrim({text}, {others})) + 1)")
            }
            Self::Postgres => {
                let first = &marks[..1];
                format!(
                    "reverse(split_part(reverse(translate({text}, '{marks}', '{}')), '{first}', 1))",
                    first.repeat(marks.len())
                )
            }
            Self::Spark => format!("regexp_replace({text}, '(?s)^.*[{marks}]', '')"),
        }
    }

    /// A text as a floating-point number. Other texts give NULL, or in SQLite 0.
    pub(crate) fn number(self, text: &str) -> String {
        match self {
            Self::Sqlite => format!("CAST({text} AS REAL)"),
            Self::Postgres => {
                format!("CAST(substring({text} FROM '^-?[0-9]{{1,255}}(?:[.][0-9]{{1,255}})?$') AS float8)")
            }
            Self::Spark => format!("try_cast({text} AS DOUBLE)"),
        }
    }

    /// A text whose evaluation fails with an error that shows the message.
    pub(crate) fn raise(self, message: &str) -> String {
        match self {
            Self::Sqlite => format!("json_extract('{{}}', {message})"),
            Self::Postgres => format!("CAST({} AS TEXT)", self.real(message)),
            Self::Spark => format!("CAST(raise_error({message}) AS STRING)"),
        }
    }

    /// A text that compares by code points, whatever the database's locale.
    pub(crate) fn bytewise(self, text: &str) -> String {
        if self == Self::Postgres { format!("({text}) COLLATE \"C\"") } else { text.to_owned() }
    }

    /// The aggregate that joins the distinct texts of a group with commas.
    pub(crate) fn gather(self, text: &str) -> String {
        match self {
            Self::Sqlite => format!("group_concat(DISTINCT {text})"),
            Self::Postgres => format!("string_agg(DISTINCT {}, ',') COLLATE \"default\"", self.bytewise(text)),
            Self::Spark => format!("array_join(array_sort(collect_set({text})), ',')"),
        }
    }
}

/// The items with a separator between them.
pub(crate) fn list(items: impl IntoIterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let mut text = String::new();
    for (at, item) in items.into_iter().enumerate() {
        text.extend([if at == 0 { "" } else { separator }, item.as_ref()]);
    }
    text
}

/// The elements of an array, in JSON or in PostgreSQL's notation.
fn packed<'a>(elements: impl Iterator<Item = &'a String>, json: bool) -> String {
    let quoted = |element: &String| {
        let mut quoted = String::from('"');
        for c in element.chars() {
            match c {
                '"' | '\\' => quoted.extend(['\\', c]),
                '\0'..' ' if json => drop(write!(quoted, "\\u{:04X}", u32::from(c))),
                _ => quoted.push(c),
            }
        }
        quoted + "\""
    };
    list(elements.map(quoted), ",")
}
