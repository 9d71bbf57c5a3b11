%match(Z s) {
// <- keyword
//     ^ type
  plus[l=x] && x != 1 -> { use(`suc(x), "text"); }
  // <- constructor
  //   ^ property
  //     ^ variable
  //                ^ number
  //                  ^ operator
  //                           ^ punctuation.special
  //                            ^ constructor
}
