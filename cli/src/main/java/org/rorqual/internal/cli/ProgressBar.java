package org.rorqual.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.model.Message;

/** Shows progress on standard error: a bar on a terminal, and an occasional line in a log. Quick stages show nothing. */
final class ProgressBar implements RunControl.Listener, AutoCloseable {
    private static final int WIDTH = 30;
    private static final boolean TERMINAL = Boolean.getBoolean("rorqual.terminal");
    private static final long INTERVAL = TimeUnit.MILLISECONDS.toNanos(TERMINAL ? 200 : 5000);

    private final PrintWriter err;
    private final Thread onInterrupt;
    private String stage = "";
    private long began;
    private int doneAtStart;
    private long due = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TERMINAL ? 700 : 2000);
    private boolean drawn;

    ProgressBar(PrintWriter err, @Nullable Path folder) {
        this.err = err;
        onInterrupt = new Thread(() -> err.println(
                folder == null
                        ? "\nStopped. With --out, a run can be resumed."
                        : "\nStopped. The same command resumes from " + folder + "."));
        Runtime.getRuntime().addShutdownHook(onInterrupt);
    }

    @Override
    public void progress(String name, int done, int total) {
        long now = System.nanoTime();
        if (!name.equals(stage)) {
            stage = name;
            began = now;
            doneAtStart = done;
        }
        if (now < due || done <= doneAtStart) {
            return;
        }
        due = now + INTERVAL;
        int filled = (int) ((long) WIDTH * done / total);
        long seconds = Math.round((now - began) / 1e9 / (done - doneAtStart) * (total - done));
        String line = String.format(
                Locale.ROOT,
                "%s [%s%s] %d/%d, %d:%02d left",
                name,
                "#".repeat(filled),
                "-".repeat(WIDTH - filled),
                done,
                total,
                seconds / 60,
                seconds % 60);
        err.print(TERMINAL ? "\r" + line + "\033[K" : line + "\n");
        err.flush();
        drawn = TERMINAL;
    }

    @Override
    public void notice(String text) {
        err.println((drawn ? "\r\033[K" : "") + "note: " + Message.plain(text));
        err.flush();
    }

    @Override
    public void close() {
        if (drawn) {
            err.print("\r\033[K");
            err.flush();
        }
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
    }
}
