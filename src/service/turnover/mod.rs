//! Requests about production files. Only these write there.

mod checkin;
mod checkout;
mod content;
mod drift;
mod production;
mod review;
mod versions;

pub use checkin::*;
pub use checkout::*;
pub use content::*;
pub use drift::*;
pub use review::Review;
pub use versions::*;

use super::Route;
pub use crate::ded::turnover::{Checkout, FileVersion, VersionKind};

pub const ROUTES: &[Route] = &[
    Route::of::<CheckOut>(),
    Route::of::<CancelCheckout>(),
    Route::of::<BreakCheckout>(),
    Route::of::<ListCheckouts>(),
    Route::of::<FollowMove>(),
    Route::of::<ReviewChange>(),
    Route::of::<CheckIn>(),
    Route::of::<Archive>(),
    Route::of::<ReadHistory>(),
    Route::of::<ReadVersion>(),
    Route::of::<FindDrift>(),
    Route::of::<AcceptDrift>(),
];
