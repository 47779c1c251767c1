//! With shaders that are not the ones that were built.

use super::*;
use crate::shaders::testing::with_endings;

/// Each is an effect, one of its shaders, and what that shader then does wrong at its end.
const FAULTS: [&[(&str, &str, &str)]; 3] = [
    &[
        ("birds", "birds/draw.frag", "out_albedo.rgb = out_albedo.rgb * 7u / 10u;"),
        ("clouds", "clouds/composite.frag", "color.rgb *= 0.8;"),
        ("sky", "sky/background.frag", "if (!IS_NIGHT) color.b *= 0.85;"),
        ("particles", "particles/draw.frag", "blended *= 0.5;"),
        ("fog", "fog/blend.frag", "color *= 0.85;"),
        ("minimap", "minimap/draw.frag", "color.rgb = color.bgr;"),
        ("shadows", "shadows/resolve.frag", "light = max(light, 0.25);"),
        ("water", "water/ssr.frag", "mirrored = vec4(0.0);"),
        ("lights", "lights/shade.frag", "color.g *= 0.75;"),
        ("occlusion", "occlusion/ssao.frag", "openness = sqrt(openness);"),
        ("bloom", "bloom/glare.frag", "color.a *= 0.85;"),
        ("aa", "aa/taa.frag", "if (ivec2(gl_FragCoord.xy) % 8 == ivec2(0)) color = vec4(0.0);"),
    ],
    // These are the others' company, so they are spoilt in a round of their own.
    &[
        ("terrain", "terrain/material.frag", "out_albedo.rgb = out_albedo.rgb * 9u / 10u;"),
        ("objects", "objects/weathered.frag", "out_albedo.rgb = out_albedo.bgr;"),
        ("trees", "trees/impostor.vert", "gl_Position.y += 0.1 * gl_Position.w;"),
        ("grass", "grass/draw.frag", "out_albedo.g = out_albedo.g * 8u / 10u;"),
    ],
    // The shadows are in the company of the first.
    &[
        ("indirect", "indirect/gather.frag", "light.a = sqrt(light.a);"),
        ("reflections", "reflections/trace.frag", "light.a *= 0.5;"),
        ("undergrowth", "undergrowth/foliage.frag", "out_albedo.g = out_albedo.g * 7u / 10u;"),
    ],
];

#[test]
fn a_slight_fault_in_any_effect_is_caught() {
    let ((gpu, valley), mut missed) = (device_and_valley(), Vec::<&str>::new());
    for faults in FAULTS {
        let shaders = with_endings(faults.iter().map(|&(_, file, ending)| (file, ending)));
        let mut verifier = Verifier::new(&gpu, &valley, shaders).unwrap();
        for (effect, ..) in faults {
            let trial = TRIALS.iter().find(|trial| trial.effect == *effect).unwrap();
            let difference = trial.difference(&verifier.draw(trial).unwrap());
            println!("{effect}: {difference:.2}");
            missed.extend((difference <= 1.0).then_some(*effect));
        }
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn an_edit_that_reads_more_gets_its_barriers_and_one_that_reads_its_own_target_is_refused() {
    let mut rig = crate::renderer::testing::Rig::of("[fog]", &["fog"], &[]);
    let mut rebuild_with = |ending| {
        let old = &rig.renderer;
        let mut settings = old.settings().clone();
        settings.shaders = with_endings([("fog/blend.frag", ending)]);
        rig.renderer = Renderer::new(&old.gpu, &old.world, &settings, old.output().size())?;
        rig.draw(glam::DVec3::Y, glam::DVec3::X, 0.0);
        Result::Ok(())
    };
    // Nothing else in this frame uses that image, so without a barrier validation would find it in the wrong layout.
    rebuild_with("color += texelFetch(elevation, ivec2(0), 0);").unwrap();
    let refusal = rebuild_with("color += texelFetch(scene_color, ivec2(0), 0);").unwrap_err().to_string();
    assert!(refusal.contains("fog/blend.frag") && refusal.contains("both samples and writes"), "{refusal}");
}
