// Several jobs of different sizes in one dispatch. See `techniques::Jobs`.

const uint JOB_GROUP = 64u; // Also in Rust

layout(local_size_x = JOB_GROUP) in;

// Each workgroup's job, and the first of that job's invocations that it runs.
layout(set = 1, binding = 15) readonly buffer Workgroups { uvec2 workgroups[]; };

uvec2 own_workgroup() { return workgroups[gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x]; }

uint own_job() { return own_workgroup().x; }

// It may be beyond the job's last, and must then do nothing.
uint invocation_in_job() { return own_workgroup().y + gl_LocalInvocationIndex; }
