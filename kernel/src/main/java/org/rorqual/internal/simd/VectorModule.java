package org.rorqual.internal.simd;

/**
 * Makes the Vector API's module available. A JVM that names an incubator module at its start prints a warning and cannot
 * use linked classes from its AOT cache, which doubles the time of a short run. The launchers therefore export the JDK's
 * own loader of late modules, and this class calls it once a run turns out to be long.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";
    static final boolean PRESENT = ModuleLayer.boot().findModule(NAME).isPresent() || load();

    private VectorModule() {}

    private static boolean load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, NAME);
            return true;
        } catch (ReflectiveOperationException notExported) {
            return false;
        }
    }
}
