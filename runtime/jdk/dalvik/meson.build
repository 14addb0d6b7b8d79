runtime_sources += files('dalvik_classes.cc')
runtime_sources += custom_target('dalvik-system',
  input: [
    'system/BaseDexClassLoader.java',
    'system/DexClassLoader.java',
    'system/InMemoryDexClassLoader.java',
    'system/PathClassLoader.java',
  ],
  output: 'dalvik_system_jar.cc', capture: true,
  command: [find_program('../../../scripts/embed-classes'), jdk_home, 'DalvikSystemJar', '@INPUT@'])
