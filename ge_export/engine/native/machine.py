"""Turns the text of an LLVM module into machine code for this processor."""

import ctypes

from ge_export.engine.native.functions import DECLARATIONS


class MachineCode:
    """A module's function `i64 @main(ptr)`. It releases Python's lock while it runs."""

    def __init__(self, text: str) -> None:
        import llvmlite.binding as llvm

        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        try:
            features = llvm.get_host_cpu_features().flatten()
        except RuntimeError:  # Not every system tells.
            features = ""
        target = llvm.Target.from_triple(llvm.get_process_triple())
        machine = target.create_target_machine(llvm.get_host_cpu_name(), features, opt=1, jit=True)
        module = llvm.parse_assembly(DECLARATIONS + text)
        module.triple, module.data_layout = machine.triple, str(machine.target_data)
        module.verify()
        tuning = llvm.create_pipeline_tuning_options(speed_level=1)
        tuning.loop_vectorization = tuning.slp_vectorization = tuning.loop_unrolling = False
        passes = llvm.create_pass_builder(machine, tuning)
        passes.getModulePassManager().run(module, passes)
        self._engine = llvm.create_mcjit_compiler(module, machine)  # Owns the memory of the code.
        self._engine.finalize_object()
        address = self._engine.get_function_address("main")
        self._main = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)(address)

    def __call__(self, address: int) -> int:
        return self._main(address)
