; Gaussian elimination: hermite, 2x2 over GF(2), rank, kernel, determinant
; Entry (i, k) is qubit 2 i + k of matrix.
; rank gains the rank of the matrix, as a binary number with its lowest bit first.
; kernel gains a vector x with A x = 0, laid out like a row, and not 0 if there is one.
; determinant gains the determinant, laid out like an entry.
; ge-export: {"format_version": 2, "version": "0.1.0", "options": {"field": "2", "modulus": null, "shape": "2x2", "construction": "hermite", "pivots": 2, "reduce": false, "flag": false, "window": null, "inverse": false, "rank": true, "kernel": true, "determinant": true, "gates": "toffoli", "uncompute": "unitary"}, "input": [[1, 1], [1, 1]]}
@output = internal constant [7 x i8] c"output\00"
@matrix_0 = internal constant [9 x i8] c"matrix_0\00"
@matrix_1 = internal constant [9 x i8] c"matrix_1\00"
@matrix_2 = internal constant [9 x i8] c"matrix_2\00"
@matrix_3 = internal constant [9 x i8] c"matrix_3\00"
@rank_0 = internal constant [7 x i8] c"rank_0\00"
@rank_1 = internal constant [7 x i8] c"rank_1\00"
@kernel_0 = internal constant [9 x i8] c"kernel_0\00"
@kernel_1 = internal constant [9 x i8] c"kernel_1\00"
@determinant_0 = internal constant [14 x i8] c"determinant_0\00"
define i64 @main() #0 {
entry:
  call void @__quantum__rt__initialize(ptr null)
  br label %gates
gates:
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 13 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 13 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 5 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 5 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 13 to ptr), ptr inttoptr (i64 6 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 13 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 6 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 8 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 13 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 13 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 13 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 11 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 12 to ptr), ptr inttoptr (i64 13 to ptr), ptr inttoptr (i64 11 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 12 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 13 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 12 to ptr))
  br label %measurements
measurements:
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 0 to ptr), ptr writeonly inttoptr (i64 0 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 1 to ptr), ptr writeonly inttoptr (i64 1 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 2 to ptr), ptr writeonly inttoptr (i64 2 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 3 to ptr), ptr writeonly inttoptr (i64 3 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 4 to ptr), ptr writeonly inttoptr (i64 4 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 5 to ptr), ptr writeonly inttoptr (i64 5 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 6 to ptr), ptr writeonly inttoptr (i64 6 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 7 to ptr), ptr writeonly inttoptr (i64 7 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 8 to ptr), ptr writeonly inttoptr (i64 8 to ptr))
  br label %report
report:
  call void @__quantum__rt__array_record_output(i64 9, ptr @output)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 0 to ptr), ptr @matrix_0)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 1 to ptr), ptr @matrix_1)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 2 to ptr), ptr @matrix_2)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 3 to ptr), ptr @matrix_3)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 4 to ptr), ptr @rank_0)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 5 to ptr), ptr @rank_1)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 6 to ptr), ptr @kernel_0)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 7 to ptr), ptr @kernel_1)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 8 to ptr), ptr @determinant_0)
  ret i64 0
}
declare void @__quantum__rt__initialize(ptr)
declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__cx__body(ptr, ptr)
declare void @__quantum__qis__ccx__body(ptr, ptr, ptr)
declare void @__quantum__qis__mz__body(ptr, ptr writeonly) #1
declare void @__quantum__rt__array_record_output(i64, ptr)
declare void @__quantum__rt__result_record_output(ptr, ptr)
attributes #1 = { "irreversible" }
attributes #0 = { "entry_point" "qir_profiles"="base_profile" "output_labeling_schema"="labeled" "required_num_qubits"="14" "required_num_results"="9" "ge_export"="{'format_version': 2, 'version': '0.1.0', 'options': {'field': '2', 'modulus': null, 'shape': '2x2', 'construction': 'hermite', 'pivots': 2, 'reduce': false, 'flag': false, 'window': null, 'inverse': false, 'rank': true, 'kernel': true, 'determinant': true, 'gates': 'toffoli', 'uncompute': 'unitary'}, 'input': [[1, 1], [1, 1]]}" }
!llvm.module.flags = !{!0, !1, !2, !3}
!0 = !{i32 1, !"qir_major_version", i32 2}
!1 = !{i32 7, !"qir_minor_version", i32 0}
!2 = !{i32 1, !"dynamic_qubit_management", i1 false}
!3 = !{i32 1, !"dynamic_result_management", i1 false}
