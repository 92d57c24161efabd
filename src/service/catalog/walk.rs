//! Following links: as far as a change goes, or outward from an entry.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::graph::{Graph, Wanted};
use crate::ded::catalog::Edge;
use crate::model::catalog::{Direction, Effect, EntryRef, Reached, Schema, Step, kind, verb};
use crate::model::{IfdPath, Result};
use crate::service::{Access, Context, Home, Request, Right};

/// A search by breadth, so that each thing is reached by a shortest way.
struct Walk<'a> {
    graph: &'a Graph<'a>,
    seen: FxHashSet<EntryRef>,
    visits: Vec<Visit>,
}

struct Visit {
    entry: EntryRef,
    effect: Effect,
    depth: usize,
    /// The visit before this one, and the step from there. A start has none.
    way: Option<(usize, Step)>,
}

impl<'a> Walk<'a> {
    fn new(graph: &'a Graph, starts: Vec<EntryRef>) -> Self {
        let mut seen = FxHashSet::default();
        let starts = starts.into_iter().filter(|start| seen.insert(start.clone()));
        let visit = |entry| Visit { entry, effect: Effect::Change, depth: 0, way: None };
        Self { graph, visits: starts.map(visit).collect(), seen }
    }

    /// Goes on from all that has been reached so far.
    fn spread(&mut self, effect: Effect, deepest: usize, wanted: Wanted) -> Result<()> {
        let mut at = 0;
        while let Some(visit) = self.visits.get(at) {
            if visit.depth < deepest {
                let mut steps = self.graph.steps(&visit.entry, wanted)?;
                steps.extend(self.implied(visit, effect)?);
                steps.into_iter().for_each(|step| self.take(at, step, effect));
            }
            at += 1;
        }
        Ok(())
    }

    fn take(&mut self, from: usize, step: Step, effect: Effect) {
        if self.seen.insert(step.entry.clone()) {
            let (entry, depth) = (step.entry.clone(), self.visits[from].depth + 1);
            self.visits.push(Visit { entry, effect, depth, way: Some((from, step)) });
        }
    }

    /// The steps that hold only because of how a visit was reached, or only for this effect.
    fn implied(&self, visit: &Visit, effect: Effect) -> Result<Vec<Step>> {
        let declared = || self.graph.steps(&visit.entry, &|name, _| name == verb::DECLARES);
        let includers = &self.graph.schema.relationship(verb::INCLUDES)?.0.inverse;
        match (effect, visit.entry.as_path()) {
            // What a file includes may be inside any of its records.
            (Effect::Change, Some(_))
                if visit.way.as_ref().is_some_and(|(_, step)| step.verb == *includers) =>
            {
                declared()
            }
            // A file is part of its directory, which may be part of a system.
            (Effect::Notice, Some(path)) => (path.parent().iter())
                .map(|above| {
                    self.graph.step(Edge {
                        relationship: verb::CONTAINS.to_owned(),
                        direction: Direction::Backward,
                        other: EntryRef::path(above),
                        automatic: true,
                    })
                })
                .collect(),
            (Effect::Notice, None) if visit.entry.kind() == kind::PROGRAM => declared(),
            _ => Ok(Vec::new()),
        }
    }

    fn carry(&mut self, effect: Effect) -> Result<()> {
        let schema = self.graph.schema;
        self.spread(effect, usize::MAX, &|name, direction| carries(schema, name, direction, effect))
    }

    /// A file stands for all that it declares, and a declaration for its files, only where the
    /// change starts. Further on, one table would bring in every other of its script.
    fn follow_change(&mut self) -> Result<()> {
        self.spread(Effect::Change, 1, &|name, _| name == verb::DECLARES)?;
        self.carry(Effect::Change)?;
        self.carry(Effect::Notice)
    }

    /// What was reached and is to be kept, by type and name, without the starts.
    fn reached(&self, keep: impl Fn(&EntryRef, &[Step]) -> Result<bool>) -> Result<Vec<Reached>> {
        let mut reached = Vec::new();
        for visit in self.visits.iter().filter(|visit| visit.way.is_some()) {
            let (mut steps, mut start) = (Vec::new(), visit);
            while let Some((before, step)) = &start.way {
                steps.push(step.clone());
                start = &self.visits[*before];
            }
            steps.reverse();
            if !keep(&visit.entry, &steps)? {
                continue;
            }
            let known = self.graph.context.described(&visit.entry)?;
            reached.push(Reached {
                owners: self.graph.context.owners_of(&visit.entry)?,
                entry: known.as_ref().map_or(&visit.entry, |known| &known.entry).clone(),
                description: known.map(|known| known.description).unwrap_or_default(),
                effect: visit.effect,
                from: start.entry.clone(),
                steps,
            });
        }
        reached.sort_by(|one, other| one.entry.cmp(&other.entry));
        Ok(reached)
    }
}

fn carries(schema: &Schema, name: &str, direction: Direction, effect: Effect) -> bool {
    let mut known = schema.relationships.iter();
    known.any(|it| it.name == name && it.direction == direction && it.carries == effect)
}

/// The entries that a change to any of `starts` touches.
#[derive(Serialize, Deserialize)]
pub struct Reach {
    pub starts: Vec<EntryRef>,
    /// Leave out the records, tables and programs that where-used finds by itself, unless owned.
    pub only_beyond_files: bool,
}

impl Request for Reach {
    const NAME: &'static str = "catalog-reach";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = Vec<Reached>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Vec<Reached>> {
        let schema = context.ded.catalog_schema()?;
        let graph = Graph::new(context, &schema)?;
        graph.find_holders(&self.starts)?;
        let mut walk = Walk::new(&graph, self.starts);
        walk.follow_change()?;
        walk.reached(|entry, steps| {
            let is_in_files = matches!(entry.kind(), kind::RECORD | kind::TABLE | kind::PROGRAM)
                && steps.iter().all(|step| step.automatic);
            match self.only_beyond_files && is_in_files {
                true => graph.has_owner(entry),
                false => Ok(entry.is_entry()),
            }
        })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outward {
    pub entry: String,
    pub follow: Follow,
    /// Only these types are reported; with none, all.
    pub kinds: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Follow {
    /// As far as a change to the entry goes.
    Impact,
    /// Up to `depth` links with one of these verbs; with none, any link either way.
    Links { depth: usize, verbs: Vec<String> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OutwardReport {
    pub entry: EntryRef,
    pub reached: Vec<Reached>,
}

impl Request for Outward {
    const NAME: &'static str = "catalog-outward";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = OutwardReport;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<OutwardReport> {
        let schema = context.ded.catalog_schema()?;
        for kind in self.kinds.iter().filter(|kind| !kind::OUTSIDE.contains(&kind.as_str())) {
            schema.entry_type(kind)?;
        }
        let entry = context.entry_called(&schema, &self.entry)?.entry;
        let graph = Graph::new(context, &schema)?;
        let mut walk = Walk::new(&graph, vec![entry.clone()]);
        match &self.follow {
            Follow::Impact => walk.follow_change()?,
            Follow::Links { depth, verbs } => {
                let ways = verbs.iter().map(|verb| schema.relationship(verb));
                let ways = ways.collect::<Result<Vec<_>>>()?;
                walk.spread(Effect::Nothing, *depth, &|name, direction| {
                    ways.is_empty()
                        || ways.iter().any(|(it, way)| it.name == name && *way == direction)
                })?;
            }
        }
        let reached = walk.reached(|found, _| {
            Ok(match self.kinds.is_empty() {
                true => found.is_entry() || !matches!(self.follow, Follow::Impact),
                false => self.kinds.iter().any(|kind| kind == found.kind()),
            })
        })?;
        Ok(OutwardReport { entry, reached })
    }
}

/// For each system, by name, the files and directories that belong to it.
#[derive(Serialize, Deserialize)]
pub struct ReadSystems {}

impl Request for ReadSystems {
    const NAME: &'static str = "read-systems";
    const HOME: Home = Home::Ded;
    const ACCESS: Access = Access::Read;
    type Reply = BTreeMap<String, BTreeSet<IfdPath>>;

    fn needs(&self) -> Right {
        Right::Anyone
    }

    fn run(self, context: &mut Context) -> Result<Self::Reply> {
        let (schema, mut systems) = (context.ded.catalog_schema()?, BTreeMap::new());
        let graph = Graph::new(context, &schema)?;
        let entries = context.ded.stored_entries()?.into_iter().map(|stored| stored.entry);
        for system in entries.filter(|entry| entry.kind() == kind::SYSTEM) {
            let mut walk = Walk::new(&graph, vec![system.clone()]);
            walk.spread(Effect::Nothing, usize::MAX, &|name, direction| match direction {
                Direction::Forward => name == verb::CONTAINS || name == verb::INCLUDES,
                Direction::Backward => name == verb::DECLARES || name == verb::DESCRIBES,
            })?;
            let paths = walk.visits.iter().filter_map(|visit| visit.entry.as_path());
            systems.insert(system.name().to_owned(), paths.collect());
        }
        Ok(systems)
    }
}
