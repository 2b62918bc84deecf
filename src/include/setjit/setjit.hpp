// setjit: term rewriting through a set automaton compiled to native code.
//
// Later versions may add enumerators, and fields at the end of a struct. Nothing in `detail` is
// for use outside the library.
#pragma once

#include <setjit/engine.hpp>
#include <setjit/error.hpp>
#include <setjit/explore.hpp>
#include <setjit/matcher.hpp>
#include <setjit/term.hpp>
#include <setjit/trs.hpp>
