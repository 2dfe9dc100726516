package org.rorqual;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.rorqual.Minke.DEFAULTS;
import static org.rorqual.Minke.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.Sweep.Ledger;
import org.rorqual.internal.analysis.Sweep.Row;
import org.rorqual.internal.analysis.fit.BestFit;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.sample.Chains;
import org.rorqual.internal.analysis.sample.Thinned;
import org.rorqual.internal.command.SampleCommand;
import org.rorqual.internal.command.Uncertainty;
import org.rorqual.internal.job.Arguments;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Shard;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.store.Manifest;
import org.rorqual.internal.store.ResultFolder;

/** The best fit, a bootstrap and a posterior as numbered states, and the file that keeps a posterior's. */
class EnsembleTest {
    private static final Path FIXTURES = Minke.ROOT.resolve("api/src/test/fixtures");
    private static final Options SHORT = DEFAULTS.withChains(2).withWarmup(40).withTreeDepth(3);
    private static final String FISH = "simulated/fish";
    private static final String STATES = "states.bin";
    private static final String RECOVERING = "Recovering draws";

    @TempDir
    Path work;

    private final Set<String> stages = new HashSet<>();
    private final RunControl run = new RunControl(2, (stage, _, _) -> stages.add(stage), () -> false);

    private static Path file(String model) {
        return Minke.ROOT.resolve("data/" + model + ".toml");
    }

    private static Assessment stock(String model, String scenario) {
        return Assessment.fromFile(file(model)).scenario(scenario).build();
    }

    private Fit fit(String model, String scenario, Map<String, Double> fixes) {
        return Subject.open(file(model), new Choices(scenario, Map.of(), fixes)).fitted(run);
    }

    private Job sampling(Path folder) {
        Manifest manifest = Manifest.read(folder);
        var command = new SampleCommand();
        Arguments arguments = Arguments.read(manifest.settings(), command.settings())
                .with(SampleCommand.DRAWS, manifest.replicates());
        return new Job(Subject.of(folder, manifest), command, arguments, Shard.WHOLE, run);
    }

    private static ResultFolder open(Path folder) {
        return ResultFolder.open(
                folder, new ResultFolder.Run(Manifest.read(folder), "draws", Map.of(), List.of(), false));
    }

    private Ensemble posterior(Path folder) {
        try (ResultFolder store = open(folder)) {
            return SampleCommand.chains(sampling(folder), store::ledger)
                    .ensemble()
                    .get();
        }
    }

    /** Goes from the last member to the first, since a member must not depend on those before it. */
    private static void assertGivesRows(Ensemble ensemble, Path table, double tolerance) throws IOException {
        List<String> lines = Files.readAllLines(table);
        List<String> columns = cells(lines.getFirst());
        assertEquals(lines.size() - 1, ensemble.size());
        // The first release's tables lack the main results that a model file does not name.
        List<NamedQuantity> quantities = ensemble.formulation().reported().stream()
                .filter(quantity -> columns.contains(quantity.name()))
                .toList();
        assertTrue(ensemble.formulation().reported().stream()
                .allMatch(quantity -> quantities.contains(quantity)
                        || ensemble.formulation().model().facts().mainResults().contains(quantity.name())));
        Ensemble.Cursor cursor = ensemble.cursor();
        for (int member = ensemble.size() - 1; member >= 0; member--) {
            assertEquals("", cursor.moveTo(member));
            List<String> row = cells(lines.get(1 + member));
            for (NamedQuantity quantity : quantities) {
                String cell = row.get(columns.indexOf(quantity.name()));
                double stored = cell.equals("NA") ? Double.NaN : Double.parseDouble(cell);
                double margin = Double.isNaN(stored) ? 0 : tolerance * Math.abs(stored);
                assertEquals(stored, cursor.value(quantity), margin, quantity.name() + " of member " + member);
            }
        }
        assertThrows(IndexOutOfBoundsException.class, () -> cursor.moveTo(ensemble.size()));
    }

    private static List<String> cells(String line) {
        return List.of(line.split(",", -1));
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({"simulated/fish, ''", "minke/baleen-area-iv, ''", "minke/area-v, marginal"})
    void eachMemberGivesTheOutputsOfItsRow(String model, String scenario) throws IOException {
        Assessment stock = stock(model, scenario);
        Fit fitted = fit(model, scenario, Map.of());
        Ensemble.Cursor best =
                Uncertainty.named("fit").members(fitted, 3, 7, run).ensemble().cursor();
        assertEquals("", best.moveTo(2));
        assertArrayEquals(fitted.best().x(), best.parameters());
        Result estimates = stock.fit(DEFAULTS);
        for (NamedQuantity quantity : fitted.formulation().reported()) {
            assertEquals(Minke.value(estimates, quantity.name()), best.value(quantity), quantity.name());
        }

        stock.bootstrap(4, DEFAULTS.withSeed(7).withFolder(work.resolve("bootstrap")));
        assertGivesRows(
                Uncertainty.BOOTSTRAP.members(fitted, 4, 7, run).ensemble(),
                work.resolve("bootstrap/replicates.csv"),
                0);

        stock.sample(SHORT.withDraws(110).withFolder(work.resolve("posterior")));
        assertGivesRows(posterior(work.resolve("posterior")), work.resolve("posterior/draws.csv"), 0);
        assertFalse(stages.contains(RECOVERING));
    }

    @Test
    @Tag("long")
    void aCommandsPosteriorIsSpreadOverTheDrawsOfSampleAndPassesOnItsWarnings() {
        Fit fitted = fit("minke/baleen-area-iv", "", Map.of());
        Result sampled = stock("minke/baleen-area-iv", "").sample(DEFAULTS.withSeed(3));
        Uncertainty.Members members = Uncertainty.POSTERIOR.members(fitted, 50, 3, run);
        assertFalse(stages.contains(RECOVERING));
        assertEquals(sampled.usable(), members.converged());
        assertEquals(
                sampled.warnings().stream()
                        .filter(warning -> !warning.startsWith("At the best fit"))
                        .map(warning -> "In the posterior, as 'sample --seed 3' draws it: " + warning)
                        .toList(),
                members.warnings());
        var thinned = (Thinned) members.ensemble();
        Ensemble.Cursor cursor = thinned.cursor();
        List<Map<String, Object>> draws = sampled.table("draws");
        for (int member = 0; member < 50; member++) {
            assertEquals("", cursor.moveTo(member));
            assertEquals(
                    draws.get(thinned.draw(member)).get("K1"),
                    cursor.value(fitted.formulation().catalog().find("K1")));
        }
        assertRefused(() -> Uncertainty.named("prior"), "'prior' is not fit, normal, bootstrap or posterior");
    }

    @Test
    void moreMembersOfAPosteriorMoveNoneAndRepeatNone() {
        Fit fitted = fit(FISH, "", Map.of());
        var few = new Thinned(new BestFit(fitted, 4 * Thinned.draws(4000, 4)), 4, 4000);
        var many = new Thinned(new BestFit(fitted, 4 * Thinned.draws(4001, 4)), 4, 8000);
        assertEquals(8000, many.all().size());
        assertEquals(
                8000,
                IntStream.range(0, 8000)
                        .map(many::draw)
                        .filter(draw -> draw < 8000)
                        .distinct()
                        .count());
        for (int member = 0; member < 4000; member++) {
            assertEquals(few.draw(member) / 1000 * 2000 + few.draw(member) % 1000, many.draw(member));
        }
        assertEquals(
                40,
                IntStream.range(0, 100)
                        .map(member -> few.draw(member) / 100)
                        .distinct()
                        .count());
    }

    @Test
    void aDrawHasItsOwnClosedFormsAndNotTheirSolutions() {
        stock(FISH, "").sample(SHORT.withDraws(10).withFolder(work));
        try (ResultFolder store = open(work)) {
            Chains chains = SampleCommand.chains(sampling(work), store::ledger);
            Ensemble.Cursor cursor = chains.ensemble().get().cursor();
            assertEquals("", cursor.moveTo(3));
            NamedQuantity q = chains.unknowns().formulation.catalog().find("q.cpue");
            assertNotEquals(q.at(cursor.workspace(), cursor.parameters()), cursor.value(q));
        }
    }

    @Test
    void aFitThatDidNotConvergeIsAFailedMember() {
        Fit fitted = fit("simulated/depleted-whale", "", Map.of("K1", 100.0));
        assertFalse(fitted.reason().isEmpty());
        assertEquals(fitted.reason(), new BestFit(fitted, 1).cursor().moveTo(0));
    }

    @Test
    @Tag("long")
    void theStatesHaveTheSameBytesAfterAnExtensionACutOrTheirLoss() throws IOException {
        Assessment stock = stock(FISH, "");
        stock.sample(SHORT.withDraws(110).withThreads(1).withFolder(work.resolve("whole")));
        byte[] whole = Files.readAllBytes(work.resolve("whole").resolve(STATES));
        Path folder = work.resolve("parts");
        Path states = folder.resolve(STATES);
        Options parts = SHORT.withThreads(3).withFolder(folder);
        stock.sample(parts.withDraws(10));
        stock.sample(parts.withDraws(110));
        assertArrayEquals(whole, Files.readAllBytes(states));

        byte[] checkpoint = Files.readAllBytes(folder.resolve("checkpoint.bin"));
        Files.write(folder.resolve("checkpoint.bin"), Arrays.copyOf(checkpoint, checkpoint.length / 2));
        stock.sample(parts.withDraws(110));
        assertArrayEquals(whole, Files.readAllBytes(states));

        for (int length : new int[] {0, whole.length / 2, whole.length - 1}) {
            Files.write(states, Arrays.copyOf(whole, length));
            assertGivesRows(posterior(folder), folder.resolve("draws.csv"), 0);
            assertArrayEquals(whole, Files.readAllBytes(states));
        }

        Files.copy(folder.resolve("checkpoint.bin"), states, StandardCopyOption.REPLACE_EXISTING);
        assertRefused(() -> posterior(folder), STATES, "a later format");
    }

    @Test
    void aRunWithoutAFolderGivesTheSameStates() throws IOException {
        stock(FISH, "").sample(SHORT.withDraws(10).withFolder(work));
        Chains chains = SampleCommand.chains(sampling(work), _ -> Ledger.inMemory());
        assertGivesRows(chains.ensemble().get(), work.resolve("draws.csv"), 0);
    }

    @Test
    void drawsThatThisReleaseDoesNotComputeAreFailedMembers() {
        stock(FISH, "").sample(SHORT.withDraws(10).withFolder(work));
        Ledger ledger = Ledger.inMemory();
        Row last = SampleCommand.chains(sampling(work), _ -> ledger).rows().getLast();
        Objects.requireNonNull(ledger.find(last.key())).values()[0] += 1;
        Ensemble.Cursor cursor = SampleCommand.chains(sampling(work), _ -> ledger)
                .ensemble()
                .get()
                .cursor();
        IntStream.range(0, 10).forEach(member -> assertEquals("", cursor.moveTo(member)));
        IntStream.range(10, 20)
                .forEach(member -> assertTrue(cursor.moveTo(member).endsWith("sample again in a new folder")));
    }

    @Test
    void theStatesOfAnotherRunAreNotTakenForThisOnes() throws IOException {
        Assessment stock = stock(FISH, "");
        stock.sample(SHORT.withDraws(10).withFolder(work.resolve("own")));
        stock.sample(SHORT.withDraws(10).withSeed(2).withFolder(work.resolve("other")));
        Files.write(
                work.resolve("own").resolve(STATES),
                Files.readAllBytes(work.resolve("other").resolve(STATES)));
        assertGivesRows(posterior(work.resolve("own")), work.resolve("own/draws.csv"), 0);
        assertTrue(stages.remove(RECOVERING));
        assertGivesRows(posterior(work.resolve("own")), work.resolve("own/draws.csv"), 0);
        assertFalse(stages.contains(RECOVERING));
    }

    private Path storedPosterior() throws IOException {
        Path original = FIXTURES.resolve("format-1/posterior");
        Path folder = work.resolve("posterior");
        try (Stream<Path> paths = Files.walk(original)) {
            for (Path path : paths.toList()) {
                Files.copy(path, folder.resolve(original.relativize(path).toString()));
            }
        }
        return folder;
    }

    @Test
    void aStoredPosteriorWithoutStatesRecoversThem() throws IOException {
        Path folder = storedPosterior();
        assertGivesRows(posterior(folder), folder.resolve("draws.csv"), 0);
        assertTrue(stages.contains(RECOVERING));
    }

    /** The fixture must never be regenerated. Only within a release must the outputs have the stored bits. */
    @Test
    void storedStatesOfFormatOneGiveTheirDrawsWithoutSampling() throws IOException {
        Path folder = storedPosterior();
        Files.copy(FIXTURES.resolve("states-1").resolve(STATES), folder.resolve(STATES));
        assertGivesRows(posterior(folder), folder.resolve("draws.csv"), 1e-12);
        assertFalse(stages.contains(RECOVERING));
    }
}
