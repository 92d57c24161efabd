//! Requests about the catalog.

mod database;
mod entries;
mod exchange;
mod graph;
mod links;
mod lookup;
mod owners;
mod reading;
mod types;
mod walk;

pub use database::*;
pub use entries::*;
pub use exchange::*;
pub use links::*;
pub use reading::*;
pub use types::*;
pub use walk::*;

use super::Route;

pub const ROUTES: &[Route] = &[
    Route::of::<ReadSchema>(),
    Route::of::<SetEntryType>(),
    Route::of::<RemoveEntryType>(),
    Route::of::<SetRelationship>(),
    Route::of::<RemoveRelationship>(),
    Route::of::<ListEntries>(),
    Route::of::<ShowEntry>(),
    Route::of::<ReadCatalog>(),
    Route::of::<AddEntry>(),
    Route::of::<EditEntry>(),
    Route::of::<RemoveEntry>(),
    Route::of::<ChangeLinks>(),
    Route::of::<StoreDatabase>(),
    Route::of::<Reach>(),
    Route::of::<Outward>(),
    Route::of::<ReadSystems>(),
];
