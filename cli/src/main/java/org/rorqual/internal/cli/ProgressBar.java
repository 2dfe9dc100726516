package org.rorqual.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.model.Message;

/**
 * Shows progress on standard error: a bar on a terminal, and lines in a log. It keeps its own time, so a long step is not silent, and
 * a quick run shows nothing.
 */
final class ProgressBar implements RunControl.Listener, AutoCloseable {
    private static final int WIDTH = 30;
    private static final boolean TERMINAL = Boolean.getBoolean("rorqual.terminal");
    private static final Duration FIRST = Duration.ofMillis(TERMINAL ? 700 : 1400);
    private static final Duration INTERVAL = Duration.ofMillis(TERMINAL ? 200 : 1800);

    private final PrintWriter err;
    private final Thread onInterrupt;
    private final Thread clock;
    private final long opened = System.nanoTime();
    private String stage = "";
    private long began;
    private long heard;
    private int doneAtStart;
    private int done;
    private int total;
    private boolean drawn;
    private boolean closed;

    ProgressBar(PrintWriter err, @Nullable Path folder) {
        this.err = err;
        onInterrupt = new Thread(() -> {
            stop();
            err.println(
                    folder == null
                            ? "\nStopped. With --out, a run can be resumed."
                            : "\nStopped. The same command resumes from " + folder + ".");
        });
        Runtime.getRuntime().addShutdownHook(onInterrupt);
        clock = Thread.ofPlatform().daemon().name("rorqual-progress").start(this::keepTime);
    }

    private void keepTime() {
        try {
            for (Thread.sleep(FIRST); ; Thread.sleep(INTERVAL)) {
                draw();
            }
        } catch (InterruptedException stopped) {
            // The run is over.
        }
    }

    @Override
    public synchronized void progress(String name, int count, int all) {
        heard = System.nanoTime();
        if (!name.equals(stage) || count < done) {
            stage = name;
            began = heard;
            doneAtStart = count;
        }
        done = count;
        total = all;
    }

    private synchronized void draw() {
        if (!closed) {
            err.print(TERMINAL ? "\r" + line() + "\033[K" : line() + "\n");
            err.flush();
            drawn = TERMINAL;
        }
    }

    private String line() {
        if (done >= total) {
            return "Working, " + minutes((double) (System.nanoTime() - opened)) + " so far";
        }
        int filled = (int) ((long) WIDTH * done / total);
        return stage + " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + done + "/" + total
                + (done > doneAtStart
                        ? ", " + minutes((double) (heard - began) / (done - doneAtStart) * (total - done)) + " left"
                        : "");
    }

    private static String minutes(double nanoseconds) {
        long seconds = Math.round(nanoseconds / 1e9);
        return String.format(Locale.ROOT, "%d:%02d", seconds / 60, seconds % 60);
    }

    private synchronized void stop() {
        closed = true;
    }

    @Override
    public synchronized void notice(String text) {
        err.println((drawn ? "\r\033[K" : "") + "note: " + Message.plain(text));
        err.flush();
    }

    @Override
    public synchronized void close() {
        stop();
        clock.interrupt();
        if (drawn) {
            err.print("\r\033[K");
            err.flush();
        }
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
    }
}
