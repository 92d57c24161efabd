//! Requests about the host itself: roles, writers, and repairs.

mod backup;
mod health;
mod people;

pub use backup::*;
pub use health::*;
pub use people::*;

use super::Route;

pub const ROUTES: &[Route] = &[
    Route::of::<Hello>(),
    Route::of::<ReadRoles<false>>(),
    Route::of::<ReadRoles<true>>(),
    Route::of::<SetRole<false>>(),
    Route::of::<SetRole<true>>(),
    Route::of::<SetWriter>(),
    Route::of::<ManageDirectory>(),
    Route::of::<CheckDatabase>(),
    Route::of::<Repair>(),
];
