package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the public surface to what was promised, and the layers in order. */
class ArchitectureTest {
    private static final Set<String> PUBLIC_PACKAGES = Set.of("org.rorqual", "org.rorqual.model");

    /** The text of every main source, by class name. */
    private static Map<String, String> sources() throws IOException {
        Map<String, String> sources = new TreeMap<>();
        for (String module : List.of("kernel", "data", "api", "cli", "bench", "spark", "bindings/ffi")) {
            Path root = Minke.ROOT.resolve(module + "/src/main/java");
            try (Stream<Path> paths = Files.walk(root)) {
                for (Path path : paths.filter(
                                file -> file.toString().endsWith(".java") && !file.endsWith("package-info.java"))
                        .toList()) {
                    sources.put(
                            root.relativize(path)
                                    .toString()
                                    .replace(".java", "")
                                    .replace(File.separatorChar, '.'),
                            Files.readString(path));
                }
            }
        }
        return sources;
    }

    private static Stream<String> members(Class<?> type) {
        Stream<String> own = Stream.concat(
                        Arrays.stream(type.getDeclaredMethods()), Arrays.stream(type.getDeclaredConstructors()))
                .filter(member -> Modifier.isPublic(member.getModifiers()))
                .map(Executable::toGenericString);
        return !Modifier.isPublic(type.getModifiers())
                ? Stream.of()
                : Stream.concat(own, Arrays.stream(type.getDeclaredClasses()).flatMap(ArchitectureTest::members));
    }

    /** A line may be added to public-api.txt, but never changed or removed: programs depend on each. */
    @Test
    void thePublicSurfaceIsTheListedOneAndShowsNothingInternal() throws IOException, ClassNotFoundException {
        Set<String> surface = new TreeSet<>();
        for (String name : sources().keySet()) {
            if (!name.startsWith("org.rorqual.internal.")) {
                assertTrue(PUBLIC_PACKAGES.contains(name.substring(0, name.lastIndexOf('.'))), name);
                members(Class.forName(name)).forEach(surface::add);
            }
        }
        assertTrue(surface.stream().noneMatch(member -> member.contains(".internal.")));
        Files.write(Minke.ROOT.resolve("api/target/public-api.txt"), surface);
        assertEquals(
                Files.readAllLines(Minke.ROOT.resolve("api/src/test/fixtures/public-api.txt")), List.copyOf(surface));
    }

    @ParameterizedTest
    @CsvSource({
        "(solve|analysis|result|store|job|command|cli|report), internal.model.(vpa|baleen|tanaka|tuned)",
        "model, internal.analysis",
        "(table|fish|modelfile), internal.(job|command|result|store|report)",
        "(job|result|store|report), internal.command|org.rorqual.(Assessment|Options|Result)",
        "(cli|ffi|spark), (Check|Fit|Profile|Bootstrap|Sample|SelfTest|Retro|Compare)(Command|View)",
        "analysis.fit, analysis.(profile|resample|sample)",
        "analysis.profile, analysis.resample",
        "(simd|math|solve), internal.(model.(?!NoResult)|analysis)",
        "(simd|math|solve|analysis|model), java.nio.file|System.(out|err)"
    })
    void layersKeepToThemselves(String packages, String forbidden) throws IOException {
        Map<String, String> sources = sources();
        sources.keySet().removeIf(name -> !name.matches("org.rorqual.internal." + packages + "\\..*"));
        assertFalse(sources.isEmpty());
        sources.forEach((name, text) ->
                assertFalse(Pattern.compile(forbidden).matcher(text).find(), name));
    }

    @Test
    void theBaseOfTheAnalysesKnowsNoneOfThemAndNoModelKnowsAnother() throws IOException {
        sources().forEach((name, text) -> {
            if (name.matches("org.rorqual.internal.analysis.\\w+")) {
                assertFalse(
                        Pattern.compile("internal.analysis.[a-z]").matcher(text).find(), name);
            }
            for (String model : List.of("vpa", "baleen", "tanaka", "tuned")) {
                if (name.startsWith("org.rorqual.internal.model.") && !name.contains("." + model + ".")) {
                    assertFalse(text.contains("internal.model." + model), name);
                }
            }
        });
    }
}
