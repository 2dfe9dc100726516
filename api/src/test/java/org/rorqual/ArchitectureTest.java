package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.command.Commands;
import org.rorqual.internal.modelfile.ModelKind;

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

    /** The packages of the models: each holds a {@code Specification}, directly under {@code model}. */
    private static Set<String> models(Map<String, String> sources) {
        Set<String> models = new TreeSet<>();
        sources.forEach((name, text) -> {
            Matcher home = Pattern.compile("org.rorqual.internal.model\\.([a-z]+)\\.\\w+")
                    .matcher(name);
            if (home.matches()
                    && Pattern.compile("implements\\s+Specification\\b")
                            .matcher(text)
                            .find()) {
                models.add(home.group(1));
            }
        });
        return models;
    }

    @ParameterizedTest
    @CsvSource({
        "(model|stock|fishery|future), internal.(analysis|table|fish[.]|modelfile|study)",
        "stock, internal.(solve|fishery|future|model)",
        "fishery, internal.(solve|future|model)",
        "model, internal.future",
        "(table|fish), internal.(modelfile|study|analysis|fishery)",
        "modelfile, internal.(study|analysis.[a-z])",
        "(table|fish|modelfile|study), internal.(job|command|result|store|report)",
        "(job|result|store|report), internal.command|org.rorqual.(Assessment|Options|Result)",
        "store, analysis.sample",
        "analysis, instanceof \\w*(Minimiser|Solver)",
        "analysis.fit, analysis.(profile|resample|sample|project)",
        "analysis.profile, analysis.(resample|sample|project)",
        "(simd|math|solve), rorqual.(internal.)?(model|stock|fishery|future|analysis)",
        "solve.linear, internal.solve.(?!linear)",
        "report.(text|figures), report.views",
        "(simd|math|solve|analysis|model|stock|fishery|future), java.nio.file|System.(out|err)"
    })
    void layersKeepToThemselves(String packages, String forbidden) throws IOException {
        Map<String, String> sources = sources();
        sources.keySet().removeIf(name -> !name.matches("org.rorqual.internal." + packages + "\\..*"));
        assertFalse(sources.isEmpty());
        sources.forEach((name, text) ->
                assertFalse(Pattern.compile(forbidden).matcher(text).find(), name));
    }

    @Test
    void aFrontEndKnowsNoParticularCommand() throws IOException {
        layersKeepToThemselves(
                "(cli|ffi|spark)",
                Commands.ALL.stream()
                        .map(command -> command.getClass().getName())
                        .collect(Collectors.joining("|", "", "|report\\.views")));
    }

    @Test
    void noTwoClassesHaveOneName() throws IOException {
        Map<String, String> first = new TreeMap<>();
        sources().keySet().forEach(name -> assertNull(first.putIfAbsent(name.replaceAll(".*\\.", ""), name), name));
    }

    @Test
    void theBaseOfTheAnalysesKnowsNoneOfThem() throws IOException {
        sources().forEach((name, text) -> {
            if (name.matches("org.rorqual.internal.analysis.\\w+")) {
                assertFalse(
                        Pattern.compile("internal.analysis.[a-z]").matcher(text).find(), name);
            }
        });
    }

    @Test
    void onlyTheTunedVpasOwnReaderKnowsIt() throws IOException {
        sources()
                .forEach((name, text) -> assertFalse(
                        name.matches(".*\\.modelfile\\.(?!Tuned)\\w+") && text.contains("internal.model.tuned"), name));
    }

    @Test
    void onlyReadersAndBenchmarksKnowAParticularModel() throws IOException {
        Map<String, String> sources = sources();
        Set<String> models = models(sources);
        assertEquals(ModelKind.fittedWords().size(), models.size(), models::toString);
        for (String model : models) {
            sources.forEach((name, text) -> {
                if (!name.matches("org.rorqual.internal.(modelfile|bench|model." + model + ")\\..*")) {
                    assertFalse(text.contains("internal.model." + model + "."), name + " knows " + model);
                }
            });
        }
    }
}
