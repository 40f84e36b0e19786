//! The inbox, behind both `Inbox` and `Receiver`.
//!
//! A browser's storage is asynchronous. So the inbox writes its orders to a list, and JavaScript carries them out.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hcc2d::bindings::{self, Handover};
use hcc2d::{Error, ErrorKind, Room, ShardStore};
use wasm_bindgen::prelude::wasm_bindgen;

#[derive(Default)]
struct Lists {
    /// What JavaScript has loaded from its store.
    kept: Vec<Vec<u8>>,
    /// `keep` for the payload that is being taken, or `release`, each with a transfer's id.
    orders: Vec<(&'static str, String)>,
}

#[derive(Clone, Default)]
struct Relay(Arc<Mutex<Lists>>);

impl Relay {
    fn lists(&self) -> MutexGuard<'_, Lists> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ShardStore for Relay {
    fn kept(&mut self) -> Box<dyn Iterator<Item = Vec<u8>>> {
        Box::new(std::mem::take(&mut self.lists().kept).into_iter())
    }

    fn keep(&mut self, transfer_id: &str, _: &[u8]) -> Result<(), Error> {
        self.lists().orders.push(("keep", transfer_id.into()));
        Ok(())
    }

    fn release(&mut self, transfer_id: &str) {
        self.lists().orders.push(("release", transfer_id.into()));
    }
}

#[wasm_bindgen]
pub struct Inbox {
    inbox: hcc2d::Inbox,
    files: Handover,
    relay: Relay,
}

#[wasm_bindgen]
impl Inbox {
    #[wasm_bindgen(constructor)]
    pub fn new(has_store: bool, max_file_bytes: Option<usize>) -> Inbox {
        let (files, relay) = (Handover::default(), Relay::default());
        let room = max_file_bytes.into_iter().fold(Room::default(), Room::max_file_bytes);
        let inbox = hcc2d::Inbox::new(files.clone(), room);
        Inbox { inbox: if has_store { inbox.keeping(relay.clone()) } else { inbox }, files, relay }
    }

    pub fn add_kept(&mut self, payload: Vec<u8>) {
        self.relay.lists().kept.push(payload);
    }

    pub fn resume(&mut self) -> String {
        bindings::notices(&self.inbox.resume())
    }

    pub fn take(&mut self, payload: &[u8], seconds: Option<f64>) -> String {
        bindings::receipt(&mut self.inbox, payload, seconds)
    }

    /// The bytes of the file of the next notice that says `saved`.
    pub fn next_file(&mut self) -> Vec<u8> {
        self.files.next_file()
    }

    /// The orders since the last call, as JSON.
    pub fn orders(&mut self) -> String {
        serde_json::to_string(&std::mem::take(&mut self.relay.lists().orders)).unwrap_or_default()
    }

    pub fn note_unkept(&mut self, transfer_id: &str, cause: &str) -> String {
        bindings::notices(&self.inbox.note_unkept(transfer_id, Error::new(ErrorKind::Unavailable, cause)))
    }

    pub fn is_kept(&self, transfer_id: &str) -> bool {
        self.inbox.is_kept(transfer_id)
    }

    pub fn progress(&self, seconds: Option<f64>) -> String {
        bindings::progress(&self.inbox, seconds)
    }

    pub fn discard(&mut self, transfer_id: &str) {
        self.inbox.discard(transfer_id);
    }

    pub fn welcome_discarded(&mut self) {
        self.inbox.welcome_discarded();
    }

    pub fn finish(&mut self) -> String {
        bindings::verdict(&self.inbox.finish())
    }
}
