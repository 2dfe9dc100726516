package org.rorqual.internal.ffi;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A command that runs on its own thread, so that the host can show its progress and take an interrupt. */
final class Background {
    /** How far the work has come. */
    record Progress(String stage, int done, int total) {}

    private static final long PATIENCE_MILLIS = 400;
    // Cancelled runs that are still stopping. The next run may want the folder that one has locked.
    private static final Set<Background> STOPPING = ConcurrentHashMap.newKeySet();

    private final CountDownLatch ended = new CountDownLatch(1);
    private volatile Progress progress = new Progress("", 0, 0);
    private volatile boolean cancelled;
    private volatile String json = "";
    private volatile @Nullable Throwable failure;

    static Background start(Request request) {
        var job = new Background();
        List<Background> earlier = List.copyOf(STOPPING);
        Thread.ofPlatform().daemon().name("rorqual").stackSize(8 << 20).start(() -> job.run(request, earlier));
        return job;
    }

    private void run(Request request, List<Background> earlier) {
        try {
            for (Background other : earlier) {
                other.ended.await();
            }
            json = request.run((stage, done, total) -> progress = new Progress(stage, done, total), () -> cancelled);
        } catch (Throwable thrown) {
            failure = thrown;
        } finally {
            ended.countDown();
            STOPPING.remove(this);
        }
    }

    Progress progress() {
        return progress;
    }

    /** Returns whether it has ended. */
    boolean await(long milliseconds) throws InterruptedException {
        return ended.await(milliseconds, TimeUnit.MILLISECONDS);
    }

    String finish() throws Throwable {
        ended.await();
        Throwable thrown = failure;
        if (thrown != null) {
            throw thrown;
        }
        return json;
    }

    /** A step that takes long ends by itself, after the host has moved on. */
    void cancel() throws InterruptedException {
        cancelled = true;
        STOPPING.add(this);
        if (await(PATIENCE_MILLIS)) {
            STOPPING.remove(this);
        }
    }
}
