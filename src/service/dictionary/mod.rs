//! Requests about words, classes, elements, groups, waivers and messages.

mod decisions;
mod elements;
mod mail;
mod messages;
mod proposals;

pub use decisions::*;
pub use elements::*;
pub use mail::deliver_mail;
pub use messages::*;
pub use proposals::*;

use super::Route;
use crate::model::{Error, Result};

pub const ROUTES: &[Route] = &[
    Route::of::<ShowElement>(),
    Route::of::<ListElements>(),
    Route::of::<ListPending>(),
    Route::of::<Propose>(),
    Route::of::<ProposeChange>(),
    Route::of::<Approve>(),
    Route::of::<Reject>(),
    Route::of::<Retire>(),
    Route::of::<Merge>(),
    Route::of::<ReadInbox<DED>>(),
    Route::of::<ReadInbox<IFD>>(),
    Route::of::<MarkRead<DED>>(),
    Route::of::<MarkRead<IFD>>(),
    Route::of::<SendNote>(),
    Route::of::<SetSendmail>(),
    Route::of::<ReadOutbox>(),
    Route::of::<RetryMail>(),
];

fn required_reason(reason: &str) -> Result<&str> {
    Some(reason.trim()).filter(|reason| !reason.is_empty()).ok_or_else(|| {
        Error::invalid("this needs a reason").hint("say why, for those who read the history")
    })
}
