package org.rorqual.internal.ffi;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/** Makes a host's usual calls, so that the JVM's class cache holds the classes of the bridge and of every model. */
public final class HostTraining {
    private static final String HOST = "{\"host\": \"r\"}";
    private static final String SHOWN =
            "\"host\": \"r\", \"tables\": true, \"text\": true, \"figures\": true, \"svg\": true";

    private final Arena arena = Arena.global();
    private final MemorySegment out = arena.allocate(1024, Long.BYTES);
    private final MemorySegment message = arena.allocate(Bridge.MESSAGE_BYTES);

    private HostTraining() {}

    /** Takes the folder of the examples. */
    public static void main(String[] args) throws ReflectiveOperationException {
        System.setProperty("java.awt.headless", "true");
        Bridge.stub();
        var training = new HostTraining();
        Path examples = Path.of(args[0]);
        training.run(training.open(examples.resolve("i-stock.toml")), "fit", "");
        training.run(training.open(examples.resolve("area-iv.toml")), "profile", "\"of\": \"M\", \"points\": 3,");
        training.run(training.open(examples.resolve("baleen-area-iv.toml")), "bootstrap", "\"n\": 20,");
        training.run(training.open(examples.resolve("simulated/noisy-fish.toml")), "fit", "");
        long fish = training.open(examples.resolve("simulated/fish.toml"));
        training.run(fish, "check", "");
        training.run(fish, "advise", "\"n\": 20,");
        training.run(
                fish,
                "refit",
                "\"sets\": [{\"set\": {\"M\": {\"table\": [[\"age\", \"M\"], [1, 0.3], [2, 0.2], [3, 0.2], [4, 0.2], [5, 0.2], [6, 0.2], [7, 0.2]]}}}],");
    }

    private long open(Path file) {
        long model = call(Bridge.OPEN, 0, text(file.toString()), text(HOST), out.address());
        call(Bridge.SAVE, model, out.address());
        call(Bridge.NAME, model, 0, out.address());
        return model;
    }

    private void run(long model, String command, String options) {
        long job = call(Bridge.START, model, text(command), text("{" + options + SHOWN + "}"), out.address());
        call(Bridge.WAIT, job, 1, out.address());
        call(Bridge.FINISH, job, out.address());
    }

    private long text(String text) {
        return arena.allocateFrom(text).address();
    }

    /** Returns what the call gave out. */
    private long call(int operation, long number, long... arguments) {
        if (Bridge.call(
                        operation,
                        number,
                        arena.allocateFrom(JAVA_LONG, arguments).address(),
                        message.address())
                != 0) {
            throw new IllegalStateException(message.getString(0));
        }
        return out.get(JAVA_LONG, 0);
    }
}
