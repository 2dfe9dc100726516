package org.rorqual.internal.result;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** A large map that is made whenever it is read, and never kept. Whoever copies a result's tree leaves it deferred. */
final class Deferred<V> extends AbstractMap<String, V> {
    private final Supplier<Map<String, V>> maker;

    Deferred(Supplier<Map<String, V>> maker) {
        this.maker = maker;
    }

    /** A copy of any map with each value changed, which is deferred if that map is. */
    static Map<String, Object> changed(Map<?, ?> map, Function<Object, Object> change) {
        if (map instanceof Deferred<?> deferred) {
            return new Deferred<>(() -> changed(deferred.maker.get(), change));
        }
        Map<String, Object> copy = Json.asObject(map);
        copy.replaceAll((_, item) -> change.apply(item));
        return copy;
    }

    @Override
    public Set<Entry<String, V>> entrySet() {
        return maker.get().entrySet();
    }
}
