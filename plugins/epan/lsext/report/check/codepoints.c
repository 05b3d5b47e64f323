/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The `codepoints` report: what is not decoded, and the options that would decode it. */
#include "report/common/rows.h"

#include "analysis/codepoints/sender_rows.h"
#include "report/common/undecoded_rows.h"

static bool is_guessed(const lsext_codepoint_guesses *guesses, lsext_extension extension)
{
    LSEXT_EACH (const lsext_codepoint_guess, guess, &guesses->firsts)
        if (guess->extension == extension)
            return true;
    return false;
}

/* A bit, or a queue's attribute, is known by its context alone, of which the guesses know more. */
static lsext_resemblance narrowed(lsext_resemblance resemblance, const lsext_undecoded_row *row,
                                  const lsext_codepoint_guesses *guesses)
{
    const lsext_codepoint_guess *guess =
        lsext_guess_at(guesses, lsext_places[row->place].registry, row->code);
    lsext_extension first = resemblance.extension, second = resemblance.or_else;
    if (row->place == LSEXT_IN_LINK_ATTR && guess)
        return (lsext_resemblance){.extension = guess->extension};
    if (!second || (guess ? guess->extension != first && guess->extension != second
                          : is_guessed(guesses, first) == is_guessed(guesses, second)))
        return resemblance;
    if (guess ? guess->extension == second : is_guessed(guesses, first)) {
        resemblance.extension = second;
        resemblance.clause = resemblance.other_clause;
    }
    resemblance.or_else = LSEXT_NO_EXTENSION;
    return resemblance;
}

static void put_undecoded(lsext_value *array, const lsext_undecoded_row *row,
                          const lsext_codepoint_guesses *guesses)
{
    lsext_arena *arena = array->arena;
    lsext_undecoded_group leading = lsext_leading_group(row);
    leading.resemblance = narrowed(leading.resemblance, row, guesses);
    lsext_value *object = lsext_put_object(array, NULL);
    lsext_put_string(object, "place", lsext_places[row->place].name);
    lsext_put_number(object, "code", row->code);
    lsext_put_integer(object, "count", row->count);
    lsext_value *lengths = lsext_put_array(object, "lengths");
    LSEXT_EACH (const lsext_undecoded_length, length, &row->lengths)
        lsext_put_number(lengths, NULL, length->length);
    lsext_value *senders = lsext_put_array(object, "senders");
    LSEXT_EACH (const lsext_sender_id, sender, &row->senders)
        lsext_put_string(senders, NULL, lsext_strdup(arena, lsext_sender_text(sender).text));
    if (row->senders.length > 1)
        senders->shown =
            lsext_printf(arena, "%s +%u", lsext_sender_text(row->senders.head->data).text,
                         row->senders.length - 1);
    lsext_put_frames(object, &row->frames);
    lsext_put_string(object, "sample", lsext_sample_text(arena, &leading));
    lsext_put_string(object, "sample_sender",
                     lsext_strdup(arena, lsext_sender_text(&leading.sender).text));
    lsext_put_number(object, "sample_frame", leading.frame);
    lsext_put_string(object, "resembles",
                     lsext_extensions[leading.resemblance.extension].preference);
    lsext_put_string(object, "because", lsext_because(arena, row, &leading));
    lsext_put_string(object, "clause", leading.resemblance.clause);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    static const char *const confidences[] = {"low", "medium", "high"};
    lsext_arena *arena = input->arena;
    const lsext_model *model = input->model;
    GQueue senders = lsext_guess_by_sender(arena, &model->trial_log, model->settings);
    GQueue trials = lsext_majority_trials(arena, &model->trial_log, &senders, model->settings);
    lsext_codepoint_guesses guesses = lsext_guess_codepoints(arena, &trials, model->settings);
    GQueue list = lsext_suggest(&guesses);
    lsext_suggest_sender_rows(&guesses, &senders, &list);

    lsext_value *suggestions = lsext_put_array(root, "suggestions");
    GString *options = g_string_new(NULL);
    LSEXT_EACH (const lsext_suggestion, suggestion, &list) {
        lsext_value *row = lsext_put_object(suggestions, NULL);
        const char *preference = lsext_printf(arena, "lsext.%s", suggestion->preference);
        lsext_put_string(row, "preference", preference);
        lsext_put_string(row, "value", suggestion->value)->shown =
            *suggestion->value ? NULL : "(empty)";
        lsext_put_string(row, "confidence", confidences[suggestion->confidence]);
        lsext_put_string(row, "evidence", suggestion->evidence);
        lsext_put_frames(row, &suggestion->frames);
        g_string_append_printf(options, "%s-o %s:%s", options->len ? " " : "", preference,
                               suggestion->value);
    }
    lsext_put_string(root, "options", lsext_keep_string(arena, options));

    lsext_value *ambiguous = lsext_put_array(root, "ambiguous");
    LSEXT_EACH (const lsext_ambiguity, ambiguity, &guesses.ambiguities) {
        lsext_value *row = lsext_put_object(ambiguous, NULL);
        lsext_put_string(row, "message", ambiguity->message);
        lsext_put_frames(row, &ambiguity->frames);
    }

    lsext_value *undecoded = lsext_put_array(root, "undecoded");
    lsext_undecoded_log_sort(&input->model->undecoded);
    LSEXT_EACH (const lsext_undecoded_row, row, &input->model->undecoded.rows)
        put_undecoded(undecoded, row, &guesses);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column suggestion_columns[] = {
        {"Preference", "preference"}, {"Value", "value"},       {"Confidence", "confidence"},
        {"Frames", "frames"},         {"Evidence", "evidence"}, {0},
    };
    static const lsext_column ambiguity_columns[] = {{"Frames", "frames"}, {"Why", "message"}, {0}};
    static const lsext_column undecoded_columns[] = {
        {"Place", "place"},         {"Code", "code"},       {"Count", "count"},
        {"Lengths", "lengths"},     {"Senders", "senders"}, {"Frames", "frames"},
        {"Resembles", "resembles"}, {"Because", "because"}, {0},
    };
    const char *options = lsext_get(root, "options")->text;
    lsext_print_table(out, "Suggested preferences", lsext_get(root, "suggestions"),
                      suggestion_columns);
    if (lsext_get(root, "ambiguous")->items.length)
        lsext_print_table(out, "Left open", lsext_get(root, "ambiguous"), ambiguity_columns);
    if (lsext_get(root, "undecoded")->items.length)
        lsext_print_table(out, "Undecoded", lsext_get(root, "undecoded"), undecoded_columns);
    if (*options)
        g_string_append_printf(out, "\nTo decode them, add:\n%s\n", options);
}

const lsext_report lsext_codepoints_report = {.name = "codepoints",
                                              .title = "Code Points",
                                              .summary =
                                                  "the options that decode other code points",
                                              .parts = LSEXT_KEEP_TRIALS,
                                              .build = build,
                                              .print = print};
