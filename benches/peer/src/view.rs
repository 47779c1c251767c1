//! The camera, the sun and the sky.

use bevy::{
    camera::{Exposure, Hdr, RenderTarget},
    core_pipeline::{
        prepass::{DeferredPrepass, DepthPrepass},
        tonemapping::{DebandDither, Tonemapping},
    },
    light::{
        Atmosphere, CascadeShadowConfigBuilder, DirectionalLightShadowMap, ShadowFilteringMethod,
        atmosphere::ScatteringMedium,
        cluster::{ClusterConfig, GlobalClusterSettings},
    },
    pbr::{AtmosphereSettings, DefaultOpaqueRendererMethod},
    prelude::*,
    render::{occlusion_culling::OcclusionCulling, render_resource::TextureFormat, view::NoIndirectDrawing},
};

use crate::{args::Args, scene::SceneFile};

/// The far plane, in metres: beyond the whole scene.
pub const FAR: f32 = 2000.0;

pub fn spawn_sun(world: &mut World, scene: &SceneFile, args: &Args) {
    world.insert_resource(DirectionalLightShadowMap { size: 1024 });
    world.insert_resource(GlobalAmbientLight {
        color: Color::srgb(0.8, 0.88, 1.0),
        brightness: 12_000.0,
        ..default()
    });
    world.spawn((
        DirectionalLight { illuminance: 100_000.0, shadow_maps_enabled: args.shadows, ..default() },
        CascadeShadowConfigBuilder {
            num_cascades: 3,
            first_cascade_far_bound: 50.0,
            maximum_distance: 300.0,
            ..default()
        }
        .build(),
        scene.sun.transform(),
    ));
    if args.sky {
        let air = world.add_asset(ScatteringMedium::earth(256, 256));
        world.spawn(Atmosphere::earth(air));
    }
}

/// Returns the camera and the image that it draws to.
pub fn spawn_camera(world: &mut World, scene: &SceneFile, args: &Args) -> (Entity, Handle<Image>) {
    let tuning = &args.tuning;
    if tuning.deferred {
        world.insert_resource(DefaultOpaqueRendererMethod::deferred());
    }
    if !tuning.gpu_clusters {
        world.resource_mut::<GlobalClusterSettings>().gpu_clustering = None;
    }
    // The atmosphere adds its light to what is already there.
    let clear = if args.sky { Color::BLACK } else { Color::linear_rgb(0.35, 0.6, 1.2) };
    world.insert_resource(ClearColor(clear));

    let format = TextureFormat::Rgba8UnormSrgb;
    let image = world.add_asset(Image::new_target_texture(args.size.x, args.size.y, format, None));
    let mut camera = world.spawn((
        Camera3d::default(),
        RenderTarget::from(image.clone()),
        Projection::Perspective(PerspectiveProjection {
            fov: scene.camera().fov.to_radians(),
            far: FAR,
            ..default()
        }),
        scene.camera().at(0.0),
        Hdr,
        Msaa::Off,
        Exposure { ev100: 13.5 },
        if tuning.lut_tonemap { Tonemapping::TonyMcMapface } else { Tonemapping::AcesFitted },
        if tuning.dither { DebandDither::Enabled } else { DebandDither::Disabled },
        if tuning.soft_shadows {
            ShadowFilteringMethod::Gaussian
        } else {
            ShadowFilteringMethod::Hardware2x2
        },
    ));
    if !tuning.gpu_clusters {
        // There are no point or spot lights to sort into clusters.
        camera.insert(ClusterConfig::Single);
    }
    if tuning.prepass {
        camera.insert(DepthPrepass);
    }
    if tuning.deferred {
        camera.insert(DeferredPrepass);
    }
    if tuning.occlusion {
        camera.insert(OcclusionCulling);
    }
    if !tuning.indirect {
        camera.insert(NoIndirectDrawing);
    }
    if args.sky {
        camera.insert(AtmosphereSettings::default());
    }
    (camera.id(), image)
}
