//! Times Bevy on a scene file, offscreen, and prints the result as one line of JSON.

mod args;
mod engine;
mod model;
mod scene;
mod shape;
mod view;

use std::{
    env,
    path::{self, Path},
    process::ExitCode,
    sync::mpsc,
    time::Instant,
};

use bevy::{
    asset::RecursiveDependencyLoadState,
    gltf::Gltf,
    prelude::*,
    render::{
        renderer::RenderAdapterInfo,
        view::screenshot::{Screenshot, ScreenshotCaptured},
    },
};

use crate::{args::Args, engine::Engine, scene::SceneFile};

const FRAMES_PER_SECOND: f32 = 60.0;
/// The scene is ready after this many frames in a row with the same, compiled pipelines.
const STEADY_FRAMES: usize = 3;

fn main() -> ExitCode {
    let args = match Args::parse(env::args().skip(1)) {
        Ok(args) => args,
        Err(problem) => {
            eprintln!("bevy-peer: {problem}\n{}", args::USAGE);
            return ExitCode::from(2);
        }
    };
    match run(&args) {
        Ok(json) => {
            println!("{json}");
            ExitCode::SUCCESS
        }
        Err(problem) => {
            eprintln!("bevy-peer: {problem}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &Args) -> Result<String, String> {
    let launch = Instant::now();
    let scene =
        SceneFile::read(&args.scene).map_err(|problem| format!("{}: {problem}", args.scene.display()))?;
    let file = path::absolute(&args.scene).map_err(|error| error.to_string())?;
    let mut engine = Engine::new(file.parent().unwrap_or(&file), &args.tuning);
    let adapter = engine.world().resource::<RenderAdapterInfo>().clone();
    if args.sky && adapter.driver == "llvmpipe" && adapter.driver_info.starts_with("Mesa 22.3.") {
        return Err("--sky: Bevy's atmosphere crashes lavapipe of Mesa 22.3".into());
    }

    load_models(&mut engine, &scene, args)?;
    view::spawn_sun(engine.world(), &scene, args);
    let (camera, image) = view::spawn_camera(engine.world(), &scene, args);
    let first_frame = settle(&mut engine)? - launch;
    eprintln!("first complete frame after {:.2} s", first_frame.as_secs_f32());

    let aim = |engine: &mut Engine, time: f32| {
        engine.world().entity_mut(camera).insert(scene.camera().at(time));
    };
    // The clock starts as the last untimed frame finishes, so there is always one.
    let untimed = args.warmup.max(1);
    for frame in 0..untimed + args.frames {
        aim(&mut engine, frame.saturating_sub(untimed) as f32 / FRAMES_PER_SECOND);
        engine.start_frame()?;
    }
    let frames = engine.collect()?.split_off(untimed - 1);
    if frames.iter().any(|frame| !frame.pipelines_ready || frame.pipelines != frames[0].pipelines) {
        return Err("pipelines changed during the timed frames".into());
    }
    let mut times: Vec<f64> =
        (frames.windows(2)).map(|pair| (pair[1].at - pair[0].at).as_secs_f64() * 1000.0).collect();
    times.sort_by(f64::total_cmp);

    if let Some(file) = &args.png {
        aim(&mut engine, args.time);
        settle(&mut engine)?;
        save_png(&mut engine, image, file)?;
    }

    let count = times.len();
    let median = times[(count - 1) / 2].midpoint(times[count / 2]);
    let p95 = times[(count * 95).div_ceil(100) - 1];
    let [width, height] = args.size.to_array();
    let device = &adapter.name;
    Ok(format!(
        r#"{{"frame_ms": {median:.2}, "p95_ms": {p95:.2}, "frames": {count}, "size": [{width}, {height}], "device": {device:?}}}"#
    ))
}

fn load_models(engine: &mut Engine, scene: &SceneFile, args: &Args) -> Result<(), String> {
    let focal = args.size.y as f32 / 2.0 / (scene.camera().fov.to_radians() / 2.0).tan();
    for object in &scene.objects {
        let gltf: Handle<Gltf> = engine.world().load_asset(object.model.clone());
        engine
            .run_until(&object.model, |world, _| {
                match world.resource::<AssetServer>().recursive_dependency_load_state(&gltf) {
                    RecursiveDependencyLoadState::Loaded => Some(Ok(())),
                    RecursiveDependencyLoadState::Failed(error) => Some(Err(error.to_string())),
                    _ => None,
                }
            })?
            .and_then(|()| model::spawn(engine.world(), &gltf, args, focal))
            .map_err(|problem| format!("object `{}`: {problem}", object.id))?;
    }
    Ok(())
}

/// Draws until the pipelines are steady. Returns when the first steady frame finished.
fn settle(engine: &mut Engine) -> Result<Instant, String> {
    let mut steady: Vec<engine::Finished> = Vec::new();
    engine.run_until("the pipelines", |_, frame| {
        steady.push(frame);
        steady.retain(|earlier| frame.pipelines_ready && earlier.pipelines == frame.pipelines);
        (steady.len() == STEADY_FRAMES).then(|| steady[0].at)
    })
}

fn save_png(engine: &mut Engine, image: Handle<Image>, file: &Path) -> Result<(), String> {
    let (sender, captures) = mpsc::channel();
    engine.world().spawn(Screenshot::image(image)).observe(move |capture: On<ScreenshotCaptured>| {
        let _ = sender.send(capture.image.clone());
    });
    let capture = engine.run_until("the picture", |_, _| captures.try_recv().ok())?;
    let pixels = capture.try_into_dynamic().map_err(|error| error.to_string())?;
    pixels.to_rgb8().save(file).map_err(|error| format!("{}: {error}", file.display()))
}
