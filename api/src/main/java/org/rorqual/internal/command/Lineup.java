package org.rorqual.internal.command;

import static org.rorqual.internal.model.InputException.require;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RunControl;
import org.rorqual.internal.analysis.fit.ScenarioFits.Variant;
import org.rorqual.internal.job.Grid;
import org.rorqual.internal.job.Job;
import org.rorqual.internal.job.Rival;
import org.rorqual.internal.job.Subject;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.modelfile.ModelFile.Choices;
import org.rorqual.internal.result.CompareFindings;
import org.rorqual.internal.study.Study;
import org.rorqual.internal.table.Copies;

/**
 * The rows of a comparison, the one that the others are measured from first. They are one file's scenarios, or else every
 * combination of a file or open model, a series to leave out, and a cell of the grid.
 */
record Lineup(List<Subject> subjects, Grid grid, List<Entry> entries, List<Rival> rivals) {
    /**
     * One row, whose model is built only when it is wanted.
     *
     * @param leftOut a series of the data, or empty
     * @param about what the result says of it besides its name
     */
    record Entry(String name, Subject subject, Choices choices, String leftOut, CompareFindings.Case about) {}

    static Lineup of(Job job) {
        Subject first = job.subject();
        first.file(job.command().name());
        Grid grid = Grid.parse(job.arguments().names(Grid.VARY));
        List<Path> paths = job.arguments().names(CompareCommand.FILES).stream()
                .map(Path::of)
                .toList();
        boolean leaving = job.arguments().flag(CompareCommand.LEAVE_ONE_OUT);
        List<Rival> rivals = Rival.of(job.arguments());
        require(rivals.isEmpty() || paths.isEmpty(), "a comparison takes open models or further files, but not both");
        boolean alone = paths.isEmpty() && rivals.isEmpty();
        if (alone && grid.axes().isEmpty() && !leaving) {
            return new Lineup(List.of(first), grid, scenarios(first), rivals);
        }
        List<Subject> subjects = !rivals.isEmpty()
                ? rivals.stream().map(Rival::subject).toList()
                : Stream.concat(
                                Stream.of(first),
                                paths.stream()
                                        .map(path -> Subject.open(path, first.choices())
                                                .under(first.earlierDefaults())))
                        .toList();
        List<String> labels = rivals.isEmpty()
                ? labels(subjects)
                : rivals.stream().map(Rival::name).toList();
        labels.forEach(label ->
                require(labels.indexOf(label) == labels.lastIndexOf(label), "two models are named '" + label + "'"));
        Grid shown = grid.relocated(first);
        List<Entry> entries = new ArrayList<>();
        for (int i = 0; i < subjects.size(); i++) {
            Subject subject = subjects.get(i);
            for (String series :
                    leaving ? leftOut(subject, job.arguments().flag(CompareCommand.BY_SURVEY)) : List.of("")) {
                for (int cell = 0; cell < grid.size(); cell++) {
                    var about = new CompareFindings.Case(
                            alone ? "" : subject.title(),
                            Optional.of(labels.get(i)).filter(_ -> !alone),
                            Optional.of(series).filter(_ -> leaving),
                            Optional.of(shown.values(cell))
                                    .filter(_ -> !grid.axes().isEmpty()));
                    List<String> words = new ArrayList<>();
                    about.file().ifPresent(words::add);
                    about.leftOut().ifPresent(name -> words.add(name.isEmpty() ? "all data" : "without " + name));
                    if (about.values().isPresent()) {
                        words.add(shown.name(cell));
                    }
                    entries.add(
                            new Entry(String.join(", ", words), subject, grid.choices(subject, cell), series, about));
                }
            }
        }
        // A stored row is known by its place, so whole surveys follow the single series of every file.
        entries.sort(Comparator.comparing(entry -> !entry.leftOut.isEmpty()
                && entry.subject.study().orElseThrow().wholeSurveys().containsKey(entry.leftOut)));
        return new Lineup(subjects, grid, entries, rivals);
    }

    /** With a scenario chosen, that one alone is set beside the base case. */
    private static List<Entry> scenarios(Subject subject) {
        return subject.formulations().entrySet().stream()
                .map(each -> new Entry(
                        each.getKey(),
                        subject,
                        subject.choices().withScenario(each.getValue()),
                        "",
                        new CompareFindings.Case(
                                subject.scenarios().getOrDefault(each.getValue(), ""),
                                Optional.empty(),
                                Optional.empty(),
                                Optional.empty())))
                .toList();
    }

    private static List<String> leftOut(Subject subject, boolean bySurvey) {
        Study study = subject.study().orElseThrow();
        List<String> series = bySurvey ? study.surveys() : study.series();
        require(
                !series.isEmpty(),
                subject.name() + ": " + Message.flag("leave-one-out")
                        + " finds no index or survey series in its tables");
        return Stream.of(List.of(""), series, study.wholeSurveys().keySet())
                .flatMap(Collection::stream)
                .distinct()
                .toList();
    }

    /** The files' names, with as many of their folders as it takes to tell them apart. */
    private static List<String> labels(List<Subject> subjects) {
        List<Path> paths = subjects.stream()
                .map(subject -> subject.file("compare"))
                .map(file -> file.inputs().path(file.name()).toAbsolutePath().normalize())
                .toList();
        paths.forEach(path ->
                require(paths.indexOf(path) == paths.lastIndexOf(path), path + ": this model file is named twice"));
        for (int parts = 1; ; parts++) {
            int kept = parts;
            List<String> labels = paths.stream()
                    .map(path -> path.subpath(Math.max(0, path.getNameCount() - kept), path.getNameCount())
                            .toString())
                    .toList();
            if (labels.stream().distinct().count() == labels.size()) {
                return labels;
            }
        }
    }

    /** Takes whether the likelihood must be one that can be ranked. */
    Variant variant(Entry entry, boolean ranked, RunControl run) {
        Choices choices = ranked ? entry.choices.forRanking() : entry.choices;
        Variant built = entry.leftOut.isEmpty()
                ? entry.subject.variant(entry.name, choices, run)
                : entry.subject.without(entry.leftOut, entry.name, choices, run);
        Formulation own = built.formulation();
        return new Variant(
                entry.name,
                own == null ? null : own.following(entry.subject.settled(run)),
                grid.placed(built.failure()));
    }

    /** Every file that any row reads. Those of a further model file are named after its place among them. */
    Copies inputs(RunControl run) {
        Map<Subject, List<Choices>> wanted = entries.stream()
                .collect(Collectors.groupingBy(
                        Entry::subject, LinkedHashMap::new, Collectors.mapping(Entry::choices, Collectors.toList())));
        Copies all = Copies.NONE;
        for (int i = 0; i < subjects.size(); i++) {
            all = all.plus(
                    i == 0 ? "" : "(" + (i + 1) + ")/",
                    subjects.get(i).inputs(wanted.getOrDefault(subjects.get(i), List.of()), run));
        }
        for (int i = 0; i < rivals.size(); i++) {
            all = all.plus(
                    "(" + (i + 1) + ")/",
                    Copies.of(Map.of("choices.json", rivals.get(i).identity())));
        }
        return all;
    }
}
