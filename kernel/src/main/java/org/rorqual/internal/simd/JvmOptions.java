package org.rorqual.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What HotSpot says of its own settings. */
final class JvmOptions {
    private JvmOptions() {}

    /** The value of an option; empty on a JVM that has no such option. */
    static String value(String name) {
        try {
            return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption(name)
                    .getValue();
        } catch (IllegalArgumentException | LinkageError absent) {
            return "";
        }
    }
}
