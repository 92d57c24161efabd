//! Requests about where things are used.

mod builds;
mod index;
mod reach;
mod where_used;

pub use builds::*;
pub use index::*;
pub use where_used::*;

use super::Route;

pub const ROUTES: &[Route] = &[
    Route::of::<CheckUsage>(),
    Route::of::<UpdateUsage>(),
    Route::of::<ReadUsage>(),
    Route::of::<FindUses>(),
    Route::of::<RecordBuilds>(),
    Route::of::<ListRecorded>(),
    Route::of::<NotePrograms>(),
    Route::of::<SetIncludePath>(),
];
