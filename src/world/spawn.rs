//! Turns the scene's objects into actors, and attaches its lights and emitters to them.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context, Result, anyhow, bail, ensure};
use glam::{DAffine3, DVec3};

use super::actor::{Actor, Mount};
use super::assets::AssetCache;
use super::buoyancy::Buoyancy;
use super::files::Files;
use super::instances::instances_of;
use super::motion::{Motion, Timetable, read_line};
use super::players::{Drive, Playback};
use super::scene::{Object, Route, Scene};
use super::{MAX_LIGHTS, World};
use crate::geometry::limits::MAX_INSTANCES;

const MAX_DEPTH: usize = 64;

/// One actor for each object, in the scene's order, and then one for each further car of a train.
pub fn spawn_actors(scene: &Scene, cache: &mut AssetCache, files: &mut Files) -> Result<Vec<Actor>> {
    let parents = parents(scene)?;
    let (mut actors, mut cars, mut mesh_instances) = (Vec::new(), Vec::new(), 0);
    for (object, &parent) in scene.objects.iter().zip(&parents) {
        let mut spawn_one = || -> Result<()> {
            let position =
                scene.place.locate(object.position, [object.longitude, object.latitude, object.altitude])?;
            let timetable = object
                .route
                .as_ref()
                .map(|route| timetable(route, scene, files).context("route"))
                .transpose()?;
            let drive = drive(object, timetable.as_ref())?;
            let (look, instances) = (cache.look_of(object, files)?, instances_of(object, scene.seed, files)?);
            let (count, spacing) = (object.cars(), object.route.as_ref().map_or(0.0, |route| route.spacing));
            let nodes = look.map_or(1, |look| cache.assets[cache.looks[look].asset].model.nodes.len());
            mesh_instances += nodes as u64 * instances.len() as u64 * u64::from(count);
            ensure!(
                mesh_instances <= MAX_INSTANCES as u64,
                "with it the scene passes the limit of {MAX_INSTANCES} instances of meshes"
            );
            for car in 0..count {
                let route = timetable.clone().map(|timetable| (timetable, f64::from(car) * spacing));
                let id = car_id(object, car);
                let (motion, instances) = (Motion::new(object, position, route), instances.clone());
                let actor = Actor {
                    id,
                    parent,
                    look,
                    instances,
                    players: Vec::new(),
                    playback: Playback {
                        drive: drive.clone(),
                        phase: object.phase,
                        is_in_step: object.in_step,
                    },
                    moves: false,
                    is_land: object.as_land,
                    style: object.style,
                    range: object.range,
                    buoyancy: object
                        .float
                        .filter(|_| scene.water.is_some())
                        .map(|length| Buoyancy::new(scene, length)),
                    motion,
                    is_on_ground: object.on_ground,
                    cached_transform: Default::default(),
                };
                if car == 0 { &mut actors } else { &mut cars }.push(actor);
            }
            Ok(())
        };
        spawn_one().with_context(|| format!("object '{}'", object.id))?;
    }
    actors.extend(cars);
    for index in 0..actors.len() {
        let mut ancestry = std::iter::successors(Some(index), |&child| actors[child].parent);
        actors[index].moves = ancestry
            .any(|ancestor| !actors[ancestor].motion.is_still() || actors[ancestor].buoyancy.is_some());
    }
    let is_animated = |actor: &Actor| {
        actor.look.is_some_and(|look| cache.assets[cache.looks[look].asset].model.animation.is_some())
    };
    if let Some(actor) = actors
        .iter()
        .find(|actor| actor.is_land && (actor.moves || is_animated(actor) || scene.terrain.is_none()))
    {
        bail!("object '{}' is `as_land`, so it must stand still in a scene with a [terrain]", actor.id);
    }
    Ok(actors)
}

fn drive(object: &Object, timetable: Option<&Rc<Timetable>>) -> Result<Drive> {
    let Some(stride) = object.stride else { return Ok(Drive::Clock(object.pace)) };
    Ok(Drive::Stride(timetable.context("`stride` needs a `route`")?.clone(), stride))
}

fn timetable(route: &Route, scene: &Scene, files: &mut Files) -> Result<Rc<Timetable>> {
    let Some(name) = &route.geojson else { return Timetable::new(route, &route.points).map(Rc::new) };
    let line = read_line(&files.text(&files.path(name))?, route.feature.as_deref(), &scene.place);
    Timetable::new(route, &line.with_context(|| name.display().to_string())?).map(Rc::new)
}

/// Each actor's parent. Refuses cycles, and an object that has no geometry and is nothing's parent.
fn parents(scene: &Scene) -> Result<Vec<Option<usize>>> {
    let ids = Ids::of(scene)?;
    let parent =
        |object: &Object| ids.find(&object.parent).with_context(|| format!("object '{}'", object.id));
    let (objects, names): (Vec<_>, Vec<_>) = actor_ids(scene).unzip();
    let parents = objects.into_iter().map(parent).collect::<Result<Vec<_>>>()?;
    for (index, object) in scene.objects.iter().enumerate() {
        let ancestors: Vec<_> =
            std::iter::successors(parents[index], |&child| parents[child]).take(MAX_DEPTH).collect();
        if let Some(again) = ancestors.iter().position(|&ancestor| ancestor == index) {
            let cycle: Vec<_> =
                ancestors[..=again].iter().map(|&ancestor| names[ancestor].as_str()).collect();
            bail!("object '{}' is its own ancestor, by way of {}", object.id, cycle.join(", "));
        }
    }
    let depth =
        |index: usize| std::iter::successors(parents[index], |&child| parents[child]).take(MAX_DEPTH).count();
    if let Some(deep) = (0..parents.len()).find(|&index| depth(index) == MAX_DEPTH) {
        bail!("object '{}' has {MAX_DEPTH} ancestors or more, or they go round in a cycle", names[deep]);
    }
    let named = (scene.objects.iter().map(|object| &object.parent))
        .chain(scene.lights.iter().map(|light| &light.parent))
        .chain(scene.cameras.iter().map(|camera| &camera.parent))
        .chain(scene.emitters.iter().map(|emitter| &emitter.parent));
    let parent_ids: std::collections::HashSet<_> = named.flatten().collect();
    let is_unused = |object: &&Object| {
        object.model.is_none() && object.shape.is_none() && !parent_ids.contains(&object.id)
    };
    match scene.objects.iter().find(is_unused) {
        Some(unused) => {
            bail!("object '{}' needs a `model` or a `shape`, or to be something's `parent`", unused.id)
        }
        None => Ok(parents),
    }
}

fn car_id(object: &Object, car: u32) -> String {
    if car == 0 { object.id.clone() } else { format!("{}.{}", object.id, car + 1) }
}

/// Each actor's object and id, in the actors' order.
fn actor_ids(scene: &Scene) -> impl Iterator<Item = (&Object, String)> {
    let cars = |object| (1..Object::cars(object)).map(move |car| (object, car_id(object, car)));
    scene.objects.iter().map(|object| (object, object.id.clone())).chain(scene.objects.iter().flat_map(cars))
}

struct Ids(HashMap<String, usize>);

impl Ids {
    fn of(scene: &Scene) -> Result<Self> {
        let mut ids = HashMap::new();
        for (index, (_, id)) in actor_ids(scene).enumerate() {
            ensure!(index < MAX_INSTANCES, "the scene's trains pass the limit of {MAX_INSTANCES} instances");
            ensure!(ids.insert(id.clone(), index).is_none(), "the id '{id}' is both an object's and a car's");
        }
        Ok(Self(ids))
    }

    fn find(&self, parent: &Option<String>) -> Result<Option<usize>> {
        let find = |id: &String| {
            self.0
                .get(id.as_str())
                .copied()
                .ok_or_else(|| anyhow!("its parent is '{id}', but no object has that id"))
        };
        parent.as_ref().map(find).transpose()
    }
}

impl World {
    /// Moves each instance of a static `on_ground` object to the height of the ground under it.
    pub(super) fn snap_instances_to_ground(&mut self, files: &Files) {
        let Some(ground) = &self.ground else { return };
        for index in 0..self.actors.len() {
            let (actor, place) = (&self.actors[index], self.transform(&self.actors[index], 0.0));
            if !actor.is_on_ground || actor.moves {
                continue;
            }
            let (floor, up) =
                (ground.height(place.translation.x, place.translation.z), place.matrix3.inverse() * DVec3::Y);
            let count = actor.instances.len();
            for (done, instance) in self.actors[index].instances.iter_mut().enumerate() {
                if done % 50_000 == 49_999 {
                    files.show(done as f64 / count as f64, "placing instances");
                }
                let at = place.transform_point3(instance.position);
                instance.position += up * (ground.height(at.x, at.z) - floor);
            }
        }
    }

    pub(super) fn mount_lights_and_emitters(&mut self) -> Result<()> {
        let ids = Ids::of(&self.scene)?;
        for emitter in &self.scene.emitters {
            let parent = ids.find(&emitter.parent).context("an emitter")?;
            self.emitters.push(Mount::new(parent, DAffine3::from_translation(emitter.position)));
        }
        for (index, light) in self.scene.lights.iter().enumerate() {
            let (parent, own) =
                (ids.find(&light.parent).context("a light")?, DAffine3::from_translation(light.position));
            match parent.map(|parent| &self.actors[parent].instances) {
                Some(instances) => self.lamps.extend(
                    instances.iter().map(|instance| (index, Mount::new(parent, instance.transform() * own))),
                ),
                None => self.lamps.push((index, Mount::new(parent, own))),
            }
            ensure!(
                self.lamps.len() <= MAX_LIGHTS as usize,
                "there are more than the limit of {MAX_LIGHTS} lights"
            );
        }
        Ok(())
    }
}
