// RapidCheck properties inside GoogleTest, with a fixed seed so that a failure repeats.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <sstream>

namespace panelsim {

template <typename Property>
testing::AssertionResult holds_for_all(int cases, Property property) {
    rc::detail::TestParams parameters;
    parameters.seed = 20260101;
    parameters.maxSuccess = cases;
    parameters.disableShrinking = true;
    const rc::detail::TestResult result =
        rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
    if (result.template is<rc::detail::SuccessResult>()) return testing::AssertionSuccess();
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    return testing::AssertionFailure() << message.str();
}

/// Uniform from `min` to `max`, inclusive, from the first case on.
inline int any_from(int min, int max) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(min, max + 1));
}

}  // namespace panelsim
