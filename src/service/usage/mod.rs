//! Requests about where things are used.

mod builds;
mod index;
mod reach;
mod survey;
mod vigil;
mod where_used;

pub use builds::*;
pub use index::*;
pub use survey::Survey;
pub use vigil::*;
pub use where_used::*;

use super::Route;

pub const ROUTES: &[Route] = &[
    Route::of::<SurveyFiles>(),
    Route::of::<CheckUsage>(),
    Route::of::<UpdateUsage>(),
    Route::of::<ReadUsage>(),
    Route::of::<FindUses>(),
    Route::of::<RecordBuilds>(),
    Route::of::<ListRecorded>(),
    Route::of::<NotePrograms>(),
    Route::of::<SetIncludePath>(),
];
