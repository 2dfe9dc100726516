package org.rorqual.internal.model;

/** How a front end words the places of a {@link Message}. */
public interface Voice {
    Voice COMMAND_LINE = (place, _) -> place.words();

    /** For a checkpoint, which any front end may resume. */
    Voice DEFERRED = new Voice() {
        @Override
        public String words(Message.Place place, boolean heading) {
            return place.words();
        }

        @Override
        public String say(String template) {
            return template;
        }
    };

    /** Takes whether the place is a heading, with a colon after it. A heading without words loses its colon. */
    String words(Message.Place place, boolean heading);

    default String say(String template) {
        int open = template.indexOf(Message.OPEN);
        if (open < 0) {
            return template;
        }
        var text = new StringBuilder();
        int from = 0;
        for (; open >= 0; open = template.indexOf(Message.OPEN, from)) {
            int close = template.indexOf(Message.CLOSE, open);
            Message.Place place = close < 0 ? null : Message.Place.of(template.substring(open + 1, close));
            if (place == null) {
                text.append(template, from, open + 1);
                from = open + 1;
                continue;
            }
            boolean heading = template.startsWith(": ", close + 1);
            String words = words(place, heading);
            text.append(template, from, open).append(words);
            from = close + (heading && words.isEmpty() ? 3 : 1);
        }
        return text.append(template, from, template.length()).toString();
    }
}
