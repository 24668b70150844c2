#include "sim/batch/symptoms.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/core/error.h"
#include "models/core/text.h"
#include "models/video/card.h"
#include "sim/batch/batch_progress.h"
#include "sim/batch/symptom_faults.h"
#include "sim/batch/symptom_look.h"
#include "sim/io/png.h"
#include "sim/io/terminal_text.h"
#include "sim/report/files/results.h"
#include "sim/report/report_json.h"

namespace panelsim {
namespace {

/// A fault is told by its own picture, so one that the request already has is taken out.
RunConfig with_suited_source(RunRequest request, const Source& source, std::vector<std::string>& notes) {
    if (request.given("video.image").empty() && request.given("video.pattern").empty())
        request.set("video.pattern", "card");
    request.frames = request.frames.value_or(1);
    const RunConfig given = source.configure(request);
    const LvdsInput& input = given.panel.lvds;
    const auto suit = [&](const char* key, const std::string& value, const std::string& fault) {
        if (given.panel.link != LinkType::lvds || !source.obstacle(key).empty()) return;
        request.set(key, value);
        notes.push_back(
            fmt::format("The source as given already has the fault {}, so look at that one first. The "
                        "other pictures are without it",
                        fault));
    };
    const auto name = [](Mapping mapping) { return mapping_names[static_cast<std::size_t>(mapping)]; };
    if (given.lvds.mapping != input.mapping)
        suit("lvds.mapping", name(input.mapping), "mapping-" + name(given.lvds.mapping));
    if (given.lvds.mirror != input.mirror) suit("lvds.mirror", input.mirror ? "true" : "false", "mirror");
    if (given.lvds.links != input.links)
        suit("lvds.links", std::to_string(input.links), input.links == 1 ? "two-links" : "one-link");
    return source.configure(request);
}

std::string link_in_words(const Panel& panel) {
    if (panel.link == LinkType::edp) return fmt::format("eDP, up to {}", counted(panel.edp.lanes, "lane"));
    return fmt::format("LVDS, {}, {} link", mapping_names[static_cast<std::size_t>(panel.lvds.mapping)],
                       panel.lvds.links == 2 ? "dual" : "single");
}

Json png_json(const std::string& png) { return std::vector<std::uint8_t>(png.begin(), png.end()); }

std::string png_from(const Json& json) {
    const auto bytes = json.get<std::vector<std::uint8_t>>();
    return {bytes.begin(), bytes.end()};
}

class SymptomRunner {
public:
    SymptomRunner(const RunRequest& request, const BatchOptions& batch)
        : m_batch(batch),
          m_config(with_suited_source(request, batch.source, m_report.notes)),
          m_faults(common_faults(m_config)),
          m_folder(batch.out),
          m_pool(batch.processes, batch.timeout) {}

    SymptomsReport run() && {
        describe();
        prepare_folder();
        add(m_report.reference, {});
        finish_jobs();
        if (m_report.reference.outcome.verdict == Verdict::invalid)
            throw InputError(m_report.reference.outcome.message);
        judge_reference();
        if (m_report.reference.look == Look::none) {
            m_report.symptoms.clear();
            return std::move(m_report);
        }
        m_right = on_the_glass(read_png(m_folder.path() / m_report.reference.file()));
        for (std::size_t i = 0; i < m_faults.size(); ++i) add(m_report.symptoms[i], m_faults[i]);
        finish_jobs();
        return std::move(m_report);
    }

private:
    void describe() {
        const Panel& panel = m_config.panel;
        m_report.panel = panel.name;
        m_report.model = panel.model;
        m_report.command = m_batch.command;
        m_report.link = link_in_words(panel);
        if (m_config.video.image) {
            m_report.image = m_config.request.given("video.image");
        } else if (!sends_card()) {
            m_report.image = "the pattern " + m_config.request.given("video.pattern");
        }
        m_report.width = m_config.video.mode.h.active;
        m_report.height = m_config.video.mode.v.active;
        m_report.notes.insert(m_report.notes.end(), m_config.notes.begin(), m_config.notes.end());
        m_report.notes.insert(m_report.notes.end(), m_config.input.warnings.begin(),
                              m_config.input.warnings.end());
        if (const auto open = panel.guesses.find("lvds.mapping");
            open != panel.guesses.end() && open->second.empty())
            m_report.notes.emplace_back(
                "The pictures depend on the panel's mapping and links, which "
                "panel.lvds.mapping and panel.lvds.links set");
        if (panel.link == LinkType::edp)
            m_report.notes.emplace_back(
                "eDP has no mapping, mirror, slip or second link. Most of its faults leave no picture; for "
                "those, "
                "give the kernel's log to the command check");
        if (panel.link == LinkType::lvds && panel.lvds.links == 2)
            m_report.notes.emplace_back(
                "A fault of one link's lane shows in every second column. The card's patch at the bottom "
                "left tells "
                "which: its upper half lights the first link's columns, and its lower half the second's");
        m_report.reference.fault = {"no-fault", "No fault", "", ""};
        for (const PlantedFault& planted : m_faults) m_report.symptoms.push_back({planted.fault, ""});
    }

    bool sends_card() const { return !m_config.video.image && m_config.video.pattern == Pattern::card; }

    void prepare_folder() const {
        std::vector<std::string> names{m_report.reference.file()};
        for (const Symptom& symptom : m_report.symptoms) names.push_back(symptom.file());
        for (const std::string& name : names) {
            std::error_code ignored;
            if (std::filesystem::equivalent(m_report.image, m_folder.path() / name, ignored))
                throw InputError(m_report.image + " would be replaced by a result; give another --out");
        }
        m_folder.claim(names);
        m_folder.write(card_file_name, encode_png(at_depth(draw_card(m_report.width, m_report.height), 8)));
        m_folder.remove(names);
    }

    void judge_reference() {
        const Symptom& reference = m_report.reference;
        const std::vector<std::string>& rules = reference.outcome.rules;
        m_report.reference_is_right =
            reference.look != Look::none &&
            std::count(rules.begin(), rules.end(), name_of(Rule::picture_match)) == 0;
        if (reference.outcome.verdict == Verdict::pass) return;
        m_report.notes.insert(
            m_report.notes.begin(),
            fmt::format("The link fails before any fault is added{}: {}",
                        reference.look == Look::none  ? ", and gives no picture, so none is"
                        : m_report.reference_is_right ? ", though its picture is right"
                                                      : ", and every picture has that fault too",
                        reference.outcome.message));
    }

    /// A panel of any size is taken to have the mode's.
    Picture on_the_glass(const Picture& shown) const {
        const Panel& panel = m_config.panel;
        return cropped(shown, {0, 0, panel.width() == 0 ? m_report.width : panel.width(),
                               panel.height() == 0 ? m_report.height : panel.height()});
    }

    /// Runs in a child.
    Json simulate(const RunRequest& request, const std::string& file, std::optional<Look> by_kind) const {
        Picture frame;
        bool is_whole = false;
        RunOptions options;
        options.source = m_batch.source;
        options.inspect = [&](const Observations& observations) {
            frame = observations.last_frame;
            is_whole = !frame.empty() && observations.frames.back().height == m_report.height &&
                       (frame.width == m_report.width || by_kind == Look::moved);
        };
        const Report report = run_simulation(m_batch.source.configure(request), options);
        const Picture shown = frame.empty() ? on_the_glass(frame) : as_shown(frame, m_config.panel);
        m_folder.write(file, encode_png(shown));
        const Picture glass = reduced(on_the_glass(shown), 1);
        const Look look = !is_whole         ? Look::none
                          : m_right.empty() ? Look::slight
                                            : look_of(glass, m_right, sends_card(), by_kind);
        const Previews previews = previews_of(glass);
        return {{"outcome", as_json(outcome_of(report, request.strict))},
                {"look", static_cast<int>(look)},
                {"crc32", picture_crc32(glass)},
                {"previews",
                 {png_json(previews.thumbnail), png_json(previews.medium), png_json(previews.close_up)}}};
    }

    void add(Symptom& symptom, const PlantedFault& planted) {
        RunRequest request = m_config.request;
        for (const auto& [key, value] : planted.settings) request.set(key, value);
        symptom.command = repeat_command(request);
        m_pool.add([this, request, &symptom,
                    look = planted.look] { return simulate(request, symptom.file(), look); },
                   [this, &symptom](const JobResult& result) {
                       ++m_done;
                       if (result.end != JobResult::End::done) {
                           const bool refused = result.end == JobResult::End::bad_input;
                           symptom.outcome = {
                               refused ? Verdict::invalid : Verdict::crash, {}, {}, result.message};
                           return;
                       }
                       const Json& previews = result.value.at("previews");
                       symptom.outcome = outcome_from(result.value.at("outcome"));
                       symptom.look = static_cast<Look>(result.value.at("look").get<int>());
                       symptom.crc32 = result.value.at("crc32");
                       symptom.previews = {png_from(previews.at(0)), png_from(previews.at(1)),
                                           png_from(previews.at(2))};
                   });
    }

    void finish_jobs() {
        BatchProgress progress("pictures", m_faults.size() + 1, m_done);
        while (m_pool.busy()) {
            m_pool.step();
            progress.show(m_done);
        }
        progress.clear();
    }

    const BatchOptions& m_batch;
    SymptomsReport m_report;
    RunConfig m_config;
    std::vector<PlantedFault> m_faults;
    OutputFolder m_folder;
    ProcessPool m_pool;
    Picture m_right;  // with no fault
    std::size_t m_done = 0;
};

}  // namespace

SymptomsReport run_symptoms(const RunRequest& request, const BatchOptions& batch) {
    return SymptomRunner(request, batch).run();
}

}  // namespace panelsim
