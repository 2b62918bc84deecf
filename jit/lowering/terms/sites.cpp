#include "jit/lowering/terms/sites.hpp"

#include <cstddef>

namespace setjit::jit {

using llvm::BasicBlock;
using llvm::Value;
using runtime::Alarms;
using runtime::Registers;
using runtime::Site;

// A single step is taken for one who wants to see the term just as the rule has written it.
Site Sites::site_of(TermId call) {
  const Symbol symbol = book_.pool().symbol(call);
  const bool is_site = context_.function.mode != Mode::step && symbol && calls_.attempts(symbol);
  return is_site ? functions_.site(context_.function, call) : Site{};
}

Value* Sites::is_eager(Value* index) {
  Value* const flags = ir_.place_of(offsetof(Registers, sites.is_lazy));
  return ir_.CreateIsNull(
      ir_.CreateLoad(ir_.getInt8Ty(), ir_.CreateGEP(ir_.getInt8Ty(), flags, index), "is_lazy"));
}

Value* Sites::lower(TermId call, Lower make_call, Lower build_thunk) {
  const Site site = site_of(call);
  if (!site) return build_thunk();
  if (!context_.is_warm || !make_call) return offer_unless_lazy(site, build_thunk());
  llvm::AllocaInst* const result = ir_.variable("site");
  BasicBlock* const defer = ir_.block("defer");
  BasicBlock* const done = ir_.block("");
  ir_.leave_if(ir_.CreateNot(ir_.is_before(&Alarms::eager_until)), defer);
  ir_.leave_if(ir_.CreateNot(is_eager(ir_.word(site.index()))), defer);
  if (Value* const made = make_call()) {
    ir_.CreateStore(made, result);
    ir_.CreateBr(done);
  }
  ir_.SetInsertPoint(defer);
  ir_.CreateStore(offer_unless_lazy(site, build_thunk()), result);
  done->moveAfter(ir_.GetInsertBlock());
  ir_.go_on_in(done);
  return ir_.get(result);
}

Value* Sites::offer_if_thunk(TermId call, Value* word) {
  const Site site = site_of(call);
  if (!site) return word;
  const auto offer = [&] { return offer_unless_lazy(site, word); };
  return ir_.replace_if(ir_.is_thunk(word), word, offer, Odds::seldom);
}

Value* Sites::fuel(TermId call, std::uint32_t rounds) {
  Value* const full = ir_.word(runtime::small(rounds));
  const Site site = site_of(call);
  if (!site || calls_.takes_exponents(book_.pool().symbol(call))) return full;
  Value* const is_wanted = ir_.CreateAnd(is_eager(ir_.word(site.index())),
                                         ir_.CreateNot(ir_.is_before(&Alarms::lazy_until)));
  return ir_.CreateSelect(is_wanted, full, ir_.word(runtime::small(0)));
}

// A lazy site must reach the runtime too, or it would never be tried again.
Value* Sites::offer_unless_lazy(Site site, Value* thunk) {
  Value* const is_wanted =
      ir_.CreateOr(is_eager(ir_.word(site.index())), ir_.CreateNot(ir_.is_before(&Alarms::audit)));
  return ir_.replace_if(is_wanted, thunk, [&] {
    return ir_.call(functions_.helper(FunctionInfo::Kind::offer),
                    {thunk, ir_.word(runtime::small(site.index()))});
  });
}

void Sites::lower_offer(Value* thunk, Value* site) {
  BasicBlock* const give_back = ir_.side_block([&] { ir_.return_word(thunk); });
  BasicBlock* const to_runtime =
      ir_.side_block([&] { ir_.tail_ask(runtime::Service::offer, {thunk, site}); });
  BasicBlock* const in_attempt = ir_.side_block([&] {
    ir_.leave_if(ir_.CreateNot(ir_.is_before(&Alarms::eager_until)), give_back);
    ir_.tail_call(ir_.head(thunk, runtime::thunk_tag), thunk);
  });
  // Before the audit, only an eager site comes here.
  ir_.leave_if(ir_.CreateNot(ir_.is_before(&Alarms::audit)), to_runtime, Odds::rare);
  ir_.leave_if(ir_.CreateNot(ir_.is(get(&Alarms::end_of_attempt), runtime::never)), in_attempt,
               Odds::seldom);
  ir_.leave_if(ir_.is_before(&Alarms::lazy_until), give_back, Odds::seldom);

  begin_attempt(ir_.CreateLShr(site, runtime::tag_bits));
  Value* const result = ir_.attempt(ir_.head(thunk, runtime::thunk_tag), thunk);
  ir_.CreateStore(ir_.word(0), ir_.place_of(offsetof(Registers, attempt.frame)));
  set(&Alarms::eager_until, ir_.word(runtime::always));
  set(&Alarms::end_of_attempt, ir_.word(runtime::never));
  set(&Alarms::deadline, get(&Alarms::end_of_turn));
  ir_.leave_if(ir_.is(result, runtime::no_answer), to_runtime, Odds::rare);
  ir_.return_word(result);
}

void Sites::begin_attempt(Value* index) {
  const auto earlier = [&](Value* one, Value* other) {
    return ir_.CreateBinaryIntrinsic(llvm::Intrinsic::smin, one, other);
  };
  Value* const extras = ir_.place_of(offsetof(Registers, sites.extra_fuel));
  Value* const extra =
      ir_.CreateLoad(ir_.getInt32Ty(), ir_.CreateGEP(ir_.getInt32Ty(), extras, index));
  Value* const fuel =
      ir_.CreateAdd(ir_.load_register(offsetof(Registers, attempt.fuel)),
                    ir_.CreateShl(ir_.CreateZExt(extra, ir_.getInt64Ty()), runtime::step_shift));
  Value* const start = ir_.CreateAnd(ir_.now(), ~runtime::ticks_mask);
  Value* const end_of_fuel = ir_.CreateAdd(start, fuel);
  Value* const end =
      ir_.CreateAdd(end_of_fuel, ir_.load_register(offsetof(Registers, attempt.grace)));
  set(&Alarms::eager_until, earlier(end_of_fuel, get(&Alarms::audit)));
  set(&Alarms::start_of_attempt, start);
  set(&Alarms::end_of_attempt, end);
  set(&Alarms::deadline, earlier(end, get(&Alarms::end_of_turn)));
}

}  // namespace setjit::jit
