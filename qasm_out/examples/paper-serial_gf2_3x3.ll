; Gaussian elimination: paper-serial, 3x3 over GF(2)
; Entry (i, k) is qubit 3 i + k of matrix.
; ge-export: {"format_version": 3, "version": "0.3.0", "options": {"field": "2", "modulus": null, "shape": "3x3", "construction": "paper-serial", "pivots": 3, "reduce": false, "flag": false, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "unitary"}}
define i64 @main() #0 {
entry:
  call void @__quantum__rt__initialize(ptr null)
  br label %gates
gates:
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 6 to ptr), ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 5 to ptr), ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 5 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 5 to ptr), ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 6 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 6 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 6 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 8 to ptr), ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 8 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 8 to ptr), ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 5 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 6 to ptr), ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 6 to ptr), ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 8 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 6 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 10 to ptr), ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 6 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 6 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 6 to ptr), ptr inttoptr (i64 10 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 0 to ptr), ptr inttoptr (i64 3 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 0 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 8 to ptr), ptr inttoptr (i64 5 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 5 to ptr), ptr inttoptr (i64 8 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 8 to ptr), ptr inttoptr (i64 5 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 5 to ptr), ptr inttoptr (i64 8 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 9 to ptr), ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 4 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__cx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__ccx__body(ptr inttoptr (i64 4 to ptr), ptr inttoptr (i64 7 to ptr), ptr inttoptr (i64 9 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 4 to ptr))
  br label %measurements
measurements:
  br label %report
report:
  ret i64 0
}
declare void @__quantum__rt__initialize(ptr)
declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__cx__body(ptr, ptr)
declare void @__quantum__qis__ccx__body(ptr, ptr, ptr)
attributes #0 = { "entry_point" "qir_profiles"="base_profile" "output_labeling_schema"="labeled" "required_num_qubits"="11" "required_num_results"="0" "ge_export"="{'format_version': 3, 'version': '0.3.0', 'options': {'field': '2', 'modulus': null, 'shape': '3x3', 'construction': 'paper-serial', 'pivots': 3, 'reduce': false, 'flag': false, 'window': null, 'inverse': false, 'rank': false, 'kernel': false, 'determinant': false, 'gates': 'toffoli', 'uncompute': 'unitary'}}" }
!llvm.module.flags = !{!0, !1, !2, !3}
!0 = !{i32 1, !"qir_major_version", i32 2}
!1 = !{i32 7, !"qir_minor_version", i32 0}
!2 = !{i32 1, !"dynamic_qubit_management", i1 false}
!3 = !{i32 1, !"dynamic_result_management", i1 false}
