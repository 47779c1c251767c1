use glam::{DVec3, Vec3};

use super::Objects;
use crate::geometry::Vertex;
use crate::renderer::testing::Rig;
use crate::shaders::{DrawCommand, ObjectInstance};

const BALL: &str = "shape = { kind = 'revolution', profile = [[0, -1], [1.3, -1], [1.3, 1], [0, 1]], sides = 64, steps = 32 }";

fn commands(rig: &Rig) -> Vec<DrawCommand> {
    let objects = rig.effect::<Objects>();
    objects.culling.commands.download().unwrap()[..objects.calls.surfaces.len()].to_vec()
}

#[test]
fn the_gpu_keeps_the_instances_that_the_cpu_finds_in_view_and_coarsens_the_far_ones() {
    let scene =
        format!("[[object]]\nid = 'balls'\n{BALL}\ngrid = {{ count = [40, 1, 40], spacing = [7, 0, 7] }}");
    let mut rig = Rig::of(&scene, &["objects"], &[("objects.error", 0.3), ("objects.cards", 0.0)]);
    let eye = DVec3::new(1.0, 3.0, 2.0);
    rig.draw(eye, DVec3::new(50.0, 0.0, 21.0), 0.0);

    let (world, planes) = (&rig.renderer.world, rig.camera().uniforms().planes);
    let in_view = world.pieces_at(0.0).filter(|piece| {
        let bounds = world.mesh_of(piece).bounds.transformed(&piece.transform);
        let (center, extent) = ((bounds.center() - eye).as_vec3(), (bounds.max - bounds.center()).as_vec3());
        planes.iter().all(|plane| plane.dot(center.extend(1.0)) + plane.truncate().abs().dot(extent) > 0.0)
    });
    let drawn: Vec<_> = commands(&rig).into_iter().filter(|command| command.instance_count > 0).collect();
    assert_eq!(drawn.iter().map(|command| command.instance_count as usize).sum::<usize>(), in_view.count());
    assert!(drawn.len() > 2 && drawn.is_sorted_by(|near, far| near.index_count > far.index_count));
}

#[test]
fn a_crowd_that_is_carried_into_view_is_not_culled_where_it_began() {
    let scene = format!(
        "[[object]]\nid = 'wheel'\nspin = 90\n\
         [[object]]\nid = 'balls'\nparent = 'wheel'\nposition = [0, 0, 300]\n{BALL}\n\
         grid = {{ count = [12, 1, 12], spacing = [3, 0, 3] }}"
    );
    let mut rig = Rig::of(&scene, &["objects"], &[("objects.error", 0.0)]);
    let seen = [0.0, 2.0].map(|time| {
        rig.draw(DVec3::Z * -20.0, DVec3::Z * -300.0, time);
        commands(&rig).iter().map(|command| command.instance_count).sum::<u32>()
    });
    assert_eq!(seen, [0, 144]);
}

#[test]
fn a_lone_instance_takes_one_draw_at_any_level_of_detail() {
    let mut rig = Rig::of(&format!("[[object]]\nid = 'ball'\n{BALL}"), &["objects"], &[]);
    let [near, far] = [2.0, 60.0].map(|metres| {
        rig.draw(DVec3::Z * metres, DVec3::ZERO, 0.0);
        let [command] = commands(&rig)[..] else { panic!("there are several draws") };
        command.index_count * command.instance_count
    });
    assert!(far > 0 && near > 4 * far, "{near} and {far} indices");
}

#[test]
fn moving_instances_are_where_the_cpu_has_them() {
    let scene = format!(
        "[[object]]\nid = 'wheel'\nposition = [400000, 5, 0]\nspin = 33\npitch = 20\n\
         [[object]]\nid = 'balls'\nparent = 'wheel'\nscale = [1, 2, 3]\nscatter = {{ count = 5 }}\n{BALL}"
    );
    let mut rig = Rig::of(&scene, &["objects"], &[]);
    rig.draw(DVec3::ZERO, DVec3::X, 7.0);
    let instances: Vec<ObjectInstance> = rig.effect::<Objects>().culling.instances.download().unwrap();
    for (instance, piece) in instances.iter().zip(rig.renderer.world.pieces_at(7.0)) {
        let corner =
            Vec3::from(instance.rows.map(|row| row.element_sum())).as_dvec3() + instance.whole.as_dvec3();
        assert!(corner.abs_diff_eq(piece.transform.transform_point3(DVec3::ONE), 1e-3));
    }
}

#[test]
fn animated_patches_reach_the_surface_that_the_cpu_makes_of_the_same_points() {
    let points = |lift: f64| {
        let row = |z: i32| {
            (0..7)
                .map(|x| format!("[{x}, {}, {z}]", lift * f64::from(x * z % 5)))
                .collect::<Vec<_>>()
                .join(",")
        };
        (0..4).map(|z| format!("[{}]", row(z))).collect::<Vec<_>>().join(",")
    };
    let scene = format!(
        "[[object]]\nid = 'moving'\nshape = {{ kind = 'patches', keys = [{{ time = 0, points = [{}] }}, {{ time = 2, points = [{1}] }}] }}\n\
         [[object]]\nid = 'still'\nshape = {{ kind = 'patches', points = [{1}] }}",
        points(0.0),
        points(0.4)
    );
    let mut rig = Rig::of(&scene, &["objects"], &[]);
    rig.draw(DVec3::ONE * 9.0, DVec3::ZERO, 2.0);
    let still = &rig.renderer.world.assets[1].model.meshes[0].vertices;
    for moved in rig.effect::<Objects>().meshes[0].vertices.download::<Vertex>().unwrap() {
        let truth = still.iter().find(|vertex| vertex.uv == moved.uv).unwrap();
        assert!(
            moved.position.abs_diff_eq(truth.position, 1e-4) && moved.normal.abs_diff_eq(truth.normal, 0.02)
        );
    }
}

#[test]
fn a_crowd_of_impostors_covers_what_its_meshes_do_with_far_fewer_triangles() {
    let scene = "[[object]]\nid = 'cones'\ngrid = { count = [12, 1, 12], spacing = [9, 0, 9] }\n\
        shape = { kind = 'revolution', profile = [[0, 0], [3, 0], [2, 1], [0, 7]], sides = 32, steps = 8 }";
    let [(meshes, triangles), (impostors, quads)] = [0.0, 256.0].map(|pixels| {
        let knobs = [("objects.cards", pixels), ("objects.error", 0.0), ("render.scale", 2.0)];
        let mut rig = Rig::of(scene, &["objects"], &knobs);
        rig.draw(DVec3::new(70.0, 50.0, 40.0), DVec3::ZERO, 0.0);
        let indices: u32 =
            commands(&rig).iter().map(|command| command.index_count * command.instance_count).sum();
        (rig.targets().gbuffer.depth.download::<f32>().unwrap(), indices)
    });
    let covered = meshes.iter().filter(|&&depth| depth > 0.0).count();
    let differing =
        meshes.iter().zip(&impostors).filter(|&(&mesh, &quad)| (mesh > 0.0) != (quad > 0.0)).count();
    assert!(
        differing < covered / 5 && 50 * quads < triangles,
        "{differing} of {covered} pixels; {quads} indices"
    );
}
