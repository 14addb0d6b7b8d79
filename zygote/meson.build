# The part of morula-launch that the zygote shares, so that both describe a process alike.
client_sources = files(
  'client/launch_message.cc',
  'client/process_context.cc',
  'client/socket_address.cc',
  'client/socket_choice.cc',
  'client/stand_in.cc',
)

# The parsers of what peers send. They need no virtual machine.
wire_sources = files(
  'wire/android_request.cc',
  'wire/launch_request.cc',
  'wire/specialization.cc',
  'wire/status.cc',
)

zygote_sources = files(
  'child/adopt_options.cc',
  'child/adopt_process.cc',
  'child/child.cc',
  'child/exit_path.cc',
  'child/identity.cc',
  'child/page_plan.cc',
  'control.cc',
  'learning/cold_run.cc',
  'learning/improve.cc',
  'learning/profile_store.cc',
  'os/descriptors.cc',
  'os/file_stamps.cc',
  'os/processes.cc',
  'preload/class_path_classes.cc',
  'preload/prelink.cc',
  'preload/preloader.cc',
  'preload/trials.cc',
  'server/children.cc',
  'server/connections.cc',
  'server/listener.cc',
  'server/renewal.cc',
  'server/server.cc',
  'zygote.cc',
)

zygote_lib = static_library('morula-zygote', client_sources, wire_sources, zygote_sources,
  cpp_pch: common_pch, dependencies: runtime_dep)
zygote_dep = declare_dependency(link_with: zygote_lib, dependencies: runtime_dep)
launch_sources = client_sources + files('client/client.cc')
