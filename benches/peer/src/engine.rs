//! A windowless Bevy app that is stepped by hand and says when each frame is finished.

use std::{
    path::Path,
    sync::mpsc::{self, Receiver, Sender},
    time::{Duration, Instant},
};

use bevy::{
    app::PluginsState,
    log::{Level, LogPlugin},
    prelude::*,
    render::{
        Render, RenderApp, RenderPlugin, RenderSystems,
        pipelined_rendering::PipelinedRenderingPlugin,
        render_resource::{CachedPipelineState, PipelineCache, PollType},
        renderer::RenderDevice,
        settings::{Backends, WgpuSettings},
    },
    window::ExitCondition,
};

use crate::args::Tuning;

/// How long anything may take before the run is given up.
const PATIENCE: Duration = Duration::from_secs(120);

/// A frame that the device has finished.
#[derive(Clone, Copy)]
pub struct Finished {
    pub at: Instant,
    pub pipelines: usize,
    pub pipelines_ready: bool,
}

pub struct Engine {
    app: App,
    finished: Receiver<Finished>,
    /// Frames started and not yet collected.
    open: usize,
}

#[derive(Resource)]
struct Reports(Sender<Finished>);

impl Engine {
    pub fn new(asset_folder: &Path, tuning: &Tuning) -> Self {
        let vulkan = WgpuSettings { backends: Some(Backends::VULKAN), ..default() };
        let mut plugins = DefaultPlugins
            .set(LogPlugin { level: Level::WARN, ..default() })
            .set(AssetPlugin { file_path: asset_folder.to_string_lossy().into(), ..default() })
            .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
            .set(RenderPlugin {
                render_creation: vulkan.into(),
                synchronous_pipeline_compilation: true,
                ..default()
            });
        if !tuning.pipelined {
            plugins = plugins.disable::<PipelinedRenderingPlugin>();
        }
        let (reports, finished) = mpsc::channel();
        let mut app = App::new();
        app.add_plugins(plugins);
        app.sub_app_mut(RenderApp)
            .insert_resource(Reports(reports))
            .add_systems(Render, finish_frame.in_set(RenderSystems::PostCleanup));
        while app.plugins_state() == PluginsState::Adding {
            bevy::tasks::tick_global_task_pools_on_main_thread();
        }
        app.finish();
        app.cleanup();
        Self { app, finished, open: 0 }
    }

    pub fn world(&mut self) -> &mut World {
        self.app.world_mut()
    }

    /// Starts a frame. Bevy holds it back until the frame before is finished.
    pub fn start_frame(&mut self) -> Result<(), String> {
        self.app.update();
        self.open += 1;
        match self.app.should_exit() {
            Some(_) => Err("Bevy stopped".into()),
            None => Ok(()),
        }
    }

    /// Waits for all started frames and returns them in order.
    pub fn collect(&mut self) -> Result<Vec<Finished>, String> {
        (0..std::mem::take(&mut self.open))
            .map(|_| self.finished.recv_timeout(PATIENCE))
            .collect::<Result<_, _>>()
            .map_err(|_| "a frame did not finish".into())
    }

    /// Draws frames one at a time until `done` gives a value.
    pub fn run_until<T>(
        &mut self,
        what: &str,
        mut done: impl FnMut(&World, Finished) -> Option<T>,
    ) -> Result<T, String> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            self.start_frame()?;
            let frame = self.collect()?.pop().expect("a frame was started");
            if let Some(value) = done(self.app.world(), frame) {
                return Ok(value);
            }
        }
        Err(format!("gave up waiting for {what}"))
    }
}

/// Ends every render schedule by waiting until the device is idle, so no work queues up.
fn finish_frame(device: Res<RenderDevice>, cache: Res<PipelineCache>, reports: Res<Reports>) {
    device.poll(PollType::wait_indefinitely()).expect("the device finishes the frame");
    let frame = Finished {
        at: Instant::now(),
        pipelines: cache.pipelines().count(),
        pipelines_ready: (cache.pipelines())
            .all(|pipeline| matches!(pipeline.state, CachedPipelineState::Ok(_))),
    };
    // Nobody listens once the run is over.
    let _ = reports.0.send(frame);
}
