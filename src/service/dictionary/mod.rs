//! Requests about words, classes, elements, groups, waivers and messages.

mod decisions;
mod elements;
mod export;
mod glossary;
mod groups;
mod import;
mod import_elements;
mod mail;
mod messages;
mod proposals;
mod waivers;

pub use decisions::*;
pub use elements::*;
pub use export::*;
pub use glossary::*;
pub use groups::*;
pub use import::*;
pub use mail::deliver_mail;
pub use messages::*;
pub use proposals::*;
pub use waivers::*;

use super::{Route, required_reason};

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
    Route::of::<SetWord>(),
    Route::of::<RemoveWord>(),
    Route::of::<SetOrder>(),
    Route::of::<SetClass>(),
    Route::of::<RemoveClass>(),
    Route::of::<ListGroups>(),
    Route::of::<ShowGroup>(),
    Route::of::<EditGroup>(),
    Route::of::<RemoveGroup>(),
    Route::of::<Waive>(),
    Route::of::<ListWaivers>(),
    Route::of::<ReadExport>(),
    Route::of::<Import>(),
    Route::of::<ReadInbox<DED>>(),
    Route::of::<ReadInbox<IFD>>(),
    Route::of::<MarkRead<DED>>(),
    Route::of::<MarkRead<IFD>>(),
    Route::of::<SendNote>(),
    Route::of::<SetSendmail>(),
    Route::of::<ReadOutbox>(),
    Route::of::<RetryMail>(),
    Route::of::<DiscardMail>(),
];
